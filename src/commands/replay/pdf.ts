import { buffer } from 'node:stream/consumers';
import PdfDocument from 'pdfkit';
import { checkInterrupt } from '../../interrupt.js';
import { readAsset } from '../../output/chart/assets.js';
import { printable } from '../../output/width.js';

/** Lines of text as A4 pages, in a fixed-width font that fits 100 characters across. */
export function linesToPdf(lines: readonly string[]): Promise<Uint8Array> {
  const document = new PdfDocument({ size: 'A4', margin: 50, info: { Creator: 'archlab' } });
  document.font(readAsset('dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf')).fontSize(8);
  for (const line of lines) {
    checkInterrupt();
    document.text(printable(line) || ' ');
  }
  document.end();
  return buffer(document);
}
