import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { readAsset, readFont } from './assets.js';

let ready: Promise<void> | undefined;

/** Rasterises a chart's SVG at the size that it states. */
export async function svgToPng(svg: string): Promise<Uint8Array> {
  ready ??= initWasm(readAsset('@resvg/resvg-wasm/index_bg.wasm'));
  await ready;
  const renderer = new Resvg(svg, {
    font: { fontBuffers: [readFont()], defaultFontFamily: 'DejaVu Sans' },
  });
  // WebAssembly's memory is not garbage collected.
  try {
    const image = renderer.render();
    const png = image.asPng();
    image.free();
    return png;
  } finally {
    renderer.free();
  }
}
