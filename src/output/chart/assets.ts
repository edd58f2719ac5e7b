import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

/** A file inside an installed package. */
export function readAsset(specifier: string): Buffer {
  return readFileSync(createRequire(import.meta.url).resolve(specifier));
}

/** The font that PNG and PDF files are drawn with, so that they look the same on every machine. */
export function readFont(): Buffer {
  return readAsset('dejavu-fonts-ttf/ttf/DejaVuSans.ttf');
}
