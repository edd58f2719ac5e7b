// Drives the built prompt in tmux and draws what it shows. Usage: node scripts/screenshot.mjs [FOLDER]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { initWasm, Resvg } from '@resvg/resvg-wasm';

const ENTRIES = ['sysuse dem2gbp', 'arch y, arch(1) garch(1) nolog vsquish', 'predict h, variance', 'tsline h'];
const LAST_LINE = 'test [ARCH]L.arch + [ARCH]L.garch == 1';
const COLUMNS = 84;
const FONT_SIZE = 14;
/** DejaVu Sans Mono advances 1233/2048 of its size. */
const CELL = { width: (FONT_SIZE * 1233) / 2048, height: 16 };
const MARGIN = 16;
const THEME = { background: '#15181e', text: '#d8dee9' };
/** The ANSI colours 30 to 37. */
const COLORS = ['#15181e', '#f07178', '#a6d189', '#e5c890', '#79b0ff', '#d4a0f0', '#6fd3dc', '#d8dee9'];

async function capture(cli) {
  const home = mkdtempSync(join(tmpdir(), 'archlab-screenshot-'));
  const tmux = (...args) =>
    execFileSync('tmux', ['-u', '-f', '/dev/null', '-S', join(home, 'socket'), ...args], { encoding: 'utf8' });
  const waitFor = async (pattern) => {
    for (const deadline = Date.now() + 30_000; !pattern.test(tmux('capture-pane', '-p')); await pause(100)) {
      if (Date.now() > deadline) throw new Error(`never saw ${pattern} in:\n${tmux('capture-pane', '-p')}`);
    }
  };
  const program = ['env', '-u', 'NO_COLOR', `ARCHLAB_HOME=${home}`, process.execPath, cli];
  tmux('new-session', '-d', '-x', String(COLUMNS), '-y', '80', ...program);
  try {
    await waitFor(/no data/);
    for (const entry of ENTRIES) tmux('send-keys', entry, 'Enter');
    await waitFor(/tsline h\n.*\n\.\n/s);
    tmux('send-keys', LAST_LINE);
    await waitFor(/== 1\n +test /);
    await pause(500);
    const [x, y] = tmux('display', '-p', '#{cursor_x} #{cursor_y}').split(' ').map(Number);
    return { lines: tmux('capture-pane', '-p', '-e').trimEnd().split('\n'), cursor: { x, y } };
  } finally {
    tmux('kill-server');
    rmSync(home, { recursive: true, force: true });
  }
}

/** A colour of the 6 x 6 x 6 cube that 256-colour terminals have from 16 on. */
function cubeColor(index) {
  const levels = [36, 6, 1].map((step) => Math.floor((index - 16) / step) % 6);
  return `rgb(${levels.map((level) => level && 55 + 40 * level)})`;
}

function restyled(style, written) {
  if (written.startsWith('38;5;')) return { ...style, color: cubeColor(Number(written.slice(5))) };
  const code = Number(written);
  if (code === 0) return {};
  if (code === 1) return { ...style, bold: true };
  if (code === 2) return { ...style, faint: true };
  return code >= 30 && code <= 39 ? { ...style, color: COLORS[code - 30] } : style;
}

/** Terminals draw braille themselves, and the font has none. The bits are in Unicode's order of dots. */
function braille(character, left, top) {
  const rows = [0, 1, 2, 0, 1, 2, 3, 3];
  const columns = [0, 0, 0, 1, 1, 1, 0, 1];
  const dot = (bit) =>
    `<circle cx="${left + ((columns[bit] + 0.5) * CELL.width) / 2}" cy="${top + ((rows[bit] + 0.5) * CELL.height) / 4}" r="1.4"/>`;
  return rows.map((_, bit) => ((character.codePointAt(0) >> bit) & 1 ? dot(bit) : '')).join('');
}

function svgOf({ lines, cursor }) {
  const corner = (x, y) => [MARGIN + x * CELL.width, MARGIN + y * CELL.height];
  const shapes = [];
  let style = {};
  lines.forEach((line, y) => {
    let x = 0;
    // biome-ignore lint/suspicious/noControlCharactersInRegex: colour codes start with the escape character
    for (const [character, codes] of line.matchAll(/\x1b\[([\d;]*)m|./gu)) {
      if (codes !== undefined) style = (codes.match(/38;5;\d+|\d+/g) ?? ['0']).reduce(restyled, style);
      else {
        const [left, top] = corner(x++, y);
        const text = `<text x="${left}" y="${top + 12.5}">&#${character.codePointAt(0)};</text>`;
        const look = `fill="${style.color ?? THEME.text}" fill-opacity="${style.faint ? 0.55 : 1}" font-weight="${style.bold ? 700 : 400}"`;
        if (character !== ' ')
          shapes.push(`<g ${look}>${/[⠀-⣿]/.test(character) ? braille(character, left, top) : text}</g>`);
      }
    }
  });
  const [width, height] = corner(COLUMNS, lines.length).map((edge) => Math.ceil(edge + MARGIN));
  const [left, top] = corner(cursor.x, cursor.y);
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="DejaVu Sans Mono" font-size="${FONT_SIZE}">
    <rect width="${width}" height="${height}" rx="8" fill="${THEME.background}"/>${shapes.join('')}
    <rect x="${left}" y="${top}" width="${CELL.width}" height="${CELL.height}" fill="${THEME.text}"/></svg>`;
}

const asset = (path) => readFileSync(createRequire(import.meta.url).resolve(path));
const svg = svgOf(await capture(resolve(process.argv[2] ?? 'dist', 'cli.cjs')));
await initWasm(asset('@resvg/resvg-wasm/index_bg.wasm'));
const fontBuffers = ['', '-Bold'].map((weight) => asset(`dejavu-fonts-ttf/ttf/DejaVuSansMono${weight}.ttf`));
const image = new Resvg(svg, { font: { fontBuffers }, fitTo: { mode: 'zoom', value: 1.5 } }).render();
writeFileSync('docs/prompt.png', image.asPng());
