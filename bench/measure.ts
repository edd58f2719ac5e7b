import { spawn, spawnSync } from 'node:child_process';

/** Extra certificates and options slow every start of Node, which would flatter any ratio to `node -e 0`. */
const { NODE_EXTRA_CA_CERTS: _certificates, NODE_OPTIONS: _options, ...plainEnvironment } = process.env;

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

/** The median of several measurements, after some that are thrown away. */
export async function medianOf(
  runs: number,
  warmUps: number,
  measure: () => number | Promise<number>,
): Promise<number> {
  const values = [];
  for (let run = 0; run < warmUps + runs; run++) values.push(await measure());
  return median(values.slice(warmUps));
}

export async function seconds(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export function isInstalled(program: string): boolean {
  return spawnSync('sh', ['-c', 'command -v "$0"', program]).status === 0;
}

/** Runs a program to its end, and returns all that it printed. */
export function output(program: string, args: readonly string[], cwd?: string): string {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, env: plainEnvironment, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${program} failed:\n${stdout}${stderr}`);
  return stdout + stderr;
}

/** The numbers on each line that starts with a tag. */
export function tagged(text: string, tag: string): number[][] {
  const lines = text.split('\n').filter((line) => line.startsWith(`${tag} `));
  return lines.map((line) => line.trim().split(/\s+/).slice(1).map(Number));
}

export function peakMegabytes(program: string, args: readonly string[], cwd: string): number {
  return tagged(output('/usr/bin/time', ['-f', '\npeak %M', program, ...args], cwd), 'peak')[0][0] / 1024;
}

/** Starts the prompt in a pseudo-terminal, and times its banner and its first answer from the start of Node. */
export function promptSeconds(cli: string): Promise<{ ready: number; answered: number }> {
  const env = { ...plainEnvironment, TERM: 'xterm', NODE: process.execPath, CLI: cli };
  const terminal = spawn('script', ['-qec', 'stty cols 80 rows 24; echo started; exec "$NODE" "$CLI"', '/dev/null'], {
    env,
    timeout: 30_000,
  });
  const steps = [
    ['started', ''],
    ['Tab completes', 'display 6*7*1001\r'],
    ['42042', 'exit\r'],
  ];
  const times: number[] = [];
  let screen = '';
  terminal.stdout.on('data', (chunk) => {
    screen += chunk;
    while (times.length < steps.length && screen.includes(steps[times.length][0])) {
      terminal.stdin.write(steps[times.length][1]);
      times.push(performance.now() / 1000);
    }
  });
  return new Promise((resolve, reject) => {
    terminal.on('close', () =>
      times.length < steps.length
        ? reject(new Error(`the prompt did not answer:\n${screen}`))
        : resolve({ ready: times[1] - times[0], answered: times[2] - times[0] }),
    );
  });
}
