import { buffer } from 'node:stream/consumers';
import PdfDocument from 'pdfkit';
import drawSvg from 'svg-to-pdfkit';
import { readFont } from './assets.js';

const POINTS_A_PIXEL = 0.75;

/** A one-page vector PDF of a chart's SVG, with its font embedded. The size is in CSS pixels. */
export function svgToPdf(svg: string, size: { width: number; height: number }): Promise<Uint8Array> {
  const width = size.width * POINTS_A_PIXEL;
  const height = size.height * POINTS_A_PIXEL;
  const document = new PdfDocument({
    size: [width, height],
    margin: 0,
    pdfVersion: '1.5',
    info: { Creator: 'archlab' },
  });
  document.registerFont('DejaVu Sans', readFont());
  drawSvg(document, svg, 0, 0, { width, height, fontCallback: () => 'DejaVu Sans' });
  document.end();
  return buffer(document);
}
