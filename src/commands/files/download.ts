import { ArchlabError, fail, RC } from '../../errors.js';
import { checkInterrupt } from '../../interrupt.js';
import { checkLimit } from '../../limits.js';

/** How long a server may stay silent, in milliseconds: before it answers, and then between pieces of the file. */
const PATIENCE = { answer: 8_000, piece: 30_000 };

/** Fetches a file. Fails with r(631) if the server cannot be reached, and r(601) if it has no such file. */
export async function download(url: string): Promise<Buffer> {
  if (!URL.canParse(url)) fail(RC.syntax, `${url} is not a valid address`);
  const controller = new AbortController();
  let deadline = Date.now() + PATIENCE.answer;
  const watch = setInterval(() => {
    try {
      checkInterrupt();
      if (Date.now() > deadline) throw new Error('no answer');
    } catch (reason) {
      controller.abort(reason);
    }
  }, 100);
  try {
    const response = await fetch(url, { signal: controller.signal });
    if (response.status === 404) fail(RC.fileNotFound, `file ${url} not found`);
    if (!response.ok) fail(RC.cannotOpenFile, `the server refused ${url}: ${response.status} ${response.statusText}`);
    checkLimit('fileBytes', Number(response.headers.get('content-length')) || 0);
    const pieces: Uint8Array[] = [];
    let size = 0;
    for await (const piece of response.body ?? []) {
      deadline = Date.now() + PATIENCE.piece;
      size += piece.length;
      checkLimit('fileBytes', size);
      pieces.push(piece);
    }
    return Buffer.concat(pieces);
  } catch (error) {
    if (error instanceof ArchlabError) throw error;
    const { message, cause } = error as Error & { cause?: NodeJS.ErrnoException };
    return fail(
      RC.hostNotFound,
      `could not reach ${new URL(url).host} (${cause?.code ?? cause?.message ?? message})`,
      'You may be offline. sysuse dir lists the data sets that need no connection.',
    );
  } finally {
    clearInterval(watch);
    controller.abort();
  }
}
