import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test } from 'vitest';
import { cliPath } from '../support/cli.js';
import { scratchFolder } from '../support/session.js';
import { hasShared, hasTool, sharedPath } from '../support/shared.js';

/** The built program in a tmux server of its own, under a shell that reports how it left the terminal. */
class Terminal {
  static readonly open: Terminal[] = [];
  private readonly socket = join(scratchFolder(), 's');

  constructor(
    variables = '',
    readonly home = scratchFolder(),
  ) {
    const program = `sh -c 'echo $$ > pid; exec "$0" "$1"' '${process.execPath}' '${cliPath}'`;
    const script = `trap : INT; before=$(stty -g); env -u NO_COLOR ARCHLAB_HOME=. ${variables} ${program}; status=$?
      [ "$before" = "$(stty -g)" ] && echo "restored, status $status"; exec cat -v`;
    this.tmux('new-session', '-d', '-x', '80', '-y', '24', '-c', home, 'sh', '-c', script);
    Terminal.open.push(this);
  }

  tmux(...args: string[]) {
    return execFileSync('tmux', ['-u', '-f', '/dev/null', '-S', this.socket, ...args], { encoding: 'utf8' });
  }

  keys(...keys: string[]) {
    this.tmux('send-keys', ...keys);
  }

  enter(...lines: string[]) {
    for (const line of lines) this.tmux('send-keys', '-l', '--', `${line}\r`);
  }

  paste(text: string) {
    this.tmux('set-buffer', '--', text);
    this.tmux('paste-buffer', '-p');
  }

  /** With the scrollback, and with wrapped lines joined. */
  text(...flags: string[]) {
    return this.tmux('capture-pane', '-p', '-J', '-S', '-500', ...flags).replace(/ +$/gm, '');
  }

  async shows(pattern: string | RegExp) {
    await expect.poll(() => this.text(), { timeout: 60_000, interval: 100 }).toMatch(pattern);
    return this;
  }

  /** The line settings, the cursor, the first screen and plain pasting are all back. */
  async isRestored(status: number) {
    await this.shows(`restored, status ${status}`);
    expect(this.tmux('display', '-p', '#{cursor_flag} #{alternate_on}')).toBe('1 0\n');
    this.paste('plain');
    await this.shows(/\nplain\n/);
  }
}

afterEach(async () => {
  const terminals = Terminal.open.splice(0);
  for (const terminal of terminals) terminal.tmux('kill-server');
  // The program writes its code cache as it leaves, so its folder cannot be removed until it has gone.
  for (const { home } of terminals) {
    const pid = readFileSync(join(home, 'pid'), 'utf8').trim();
    await expect.poll(() => existsSync(`/proc/${pid}/cwd`), { timeout: 30_000 }).toBe(false);
  }
});

describe.skipIf(!hasTool('tmux'))('in a real terminal', () => {
  test('typing, completion, paste, a resize, and history that outlives the session', async () => {
    const terminal = await new Terminal('CI=true').shows('no data');
    terminal.keys('sysu', 'Tab', 'dem', 'Tab', 'Enter');
    await terminal.shows('dem2gbp │ 1,974 obs');
    terminal.paste('if 0 {\n\tdisplay 1\n}\nelse {\n\tdisplay "漢字" _dup(100) "x"\n}\n');
    await terminal.shows('6 lines pasted');
    terminal.keys('Enter');
    await terminal.shows(`\n漢字${'x'.repeat(100)}\n`);
    expect(terminal.text('-e')).toContain('\x1b[32m');

    terminal.keys(`summarize ${'y '.repeat(30)}mon`, 'Tab');
    await terminal.shows('y monday');
    terminal.tmux('resize-window', '-x', '40');
    await terminal.shows(/\. summarize( y){14}\n +y [y ]+mond\n +ay\n/);
    expect(terminal.text().match(/\. summarize|── dem2gbp|x{100}/g)).toHaveLength(3);
    terminal.keys('C-c', 'C-d');
    await terminal.isRestored(0);

    const next = await new Terminal('NO_COLOR=1', terminal.home).shows('no data');
    next.keys('Up');
    await next.shows(/\. if 0 \{\n.*\n {2}6\. \}/s);
    next.keys('C-c', 'C-r', 'sysu', 'Enter');
    await next.shows('1,974 obs');
    next.enter('tsline y', 'nonsense');
    await next.shows('r(199)');
    expect(next.text('-e')).not.toContain('\x1b');
  });

  test('Ctrl-C stops a long fit and a flood, and keeps the data and the estimates', async () => {
    const terminal = await new Terminal().shows('no data');
    terminal.enter('set obs 300000', 'generate t = _n', 'tsset t', 'generate y = rnormal() * (2 + sin(t / 50))');
    terminal.enter('quietly regress y t', 'arch y, figarch arch(1) garch(1) distribution(t)');
    await terminal.shows(/\. arch y.*running +[1-9]/s);
    terminal.keys('C-c');
    await terminal.shows('--Break--\nr(1);');
    terminal.enter('display e(cmd), _N');
    await terminal.shows('\nregress 300000\n');
    terminal.enter('while 1 {', 'capture noisily display "flood"', '}');
    await terminal.shows(/(flood\n){400}/);
    terminal.keys('C-c');
    await terminal.shows(/flood\n--Break--\nr\(1\);\n\n\.\n/);
    terminal.enter('exit');
    await terminal.shows('Leave anyway?');
    terminal.keys('y');
    await terminal.isRestored(0);
  });

  test('browse leaves the scrollback alone, and a signal in it still cleans up', async () => {
    const terminal = await new Terminal().shows('no data');
    terminal.enter('sysuse sp500', 'tempfile held', 'display "`held\'"', 'browse');
    await terminal.shows('q closes');
    terminal.keys('q');
    await terminal.shows(/\. sysuse sp500.*\. browse\n\n\.\n/s);
    expect(terminal.text()).not.toContain('q closes');
    const folder = /^(\/.*)\/file\.tmp$/m.exec(terminal.text())?.[1] ?? '';
    expect(existsSync(folder)).toBe(true);
    terminal.enter('while 1 {', 'browse', '}');
    await terminal.shows('q closes');
    terminal.keys('C-c');
    await terminal.shows('r(1);');
    terminal.enter('browse');
    await terminal.shows('q closes');
    process.kill(Number(readFileSync(join(terminal.home, 'pid'), 'utf8')), 'SIGTERM');
    await terminal.isRestored(143);
    expect(existsSync(folder)).toBe(false);
  });

  test('an export runs in a thread that Ctrl-C ends', async () => {
    const terminal = await new Terminal().shows('no data');
    terminal.enter('twoway function x, nodraw', 'graph export small.png, width(80)', 'graph export small.pdf');
    await terminal.shows('saved as PDF');
    expect(readFileSync(join(terminal.home, 'small.png'), 'latin1')).toContain('PNG');
    terminal.enter('graph export large.png, width(10000)');
    await terminal.shows('Ctrl-C stops');
    terminal.keys('C-c');
    await terminal.shows('--Break--');
    expect(existsSync(join(terminal.home, 'large.png'))).toBe(false);
  });

  test('TERM=dumb gets blocks, Ctrl-C and the question on leaving, without cursor codes', async () => {
    const terminal = await new Terminal('TERM=dumb').shows(/\n\.\n/);
    terminal.tmux('pipe-pane', `cat > '${join(terminal.home, 'raw')}'`);
    terminal.enter('set obs 3', 'generate x = 7', 'while 1 {', 'if "$said" == "" display 6 * 7', 'global said 1', '}');
    await terminal.shows(/42\n/);
    terminal.keys('C-c');
    await terminal.shows('--Break--');
    terminal.keys('C-d');
    await terminal.shows('Leave anyway?');
    terminal.enter('n', 'display x[3] * 100');
    await terminal.shows(/700\n/);
    terminal.enter('exit, clear');
    await terminal.isRestored(0);
    expect(readFileSync(join(terminal.home, 'raw'), 'utf8')).toMatch(/^[^\p{Cc}]*([\r\n][^\p{Cc}]*)*$/u);
  });

  test.skipIf(!hasShared)("the lecture's first half, typed, prints the lecture's numbers", async () => {
    const terminal = await new Terminal().shows('no data');
    const [urates] = readFileSync(sharedPath('labs', 'lecture.do'), 'utf8').split('webuse stocks');
    terminal.enter(`webuse set "${sharedPath('data')}"`);
    await terminal.shows('prefix now');
    terminal.enter(...urates.split('\n'));
    // As Stata printed them in the lecture.
    await terminal.shows(/\| +11\.195 .*Log likelihood = +127\.4172.*Log likelihood = +135\.1611.*= +2\.30\n/s);
    expect(terminal.text()).not.toMatch(/^r\(\d+\);/m);
  });
});
