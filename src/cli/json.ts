import { isMissing } from '../numeric/missing.js';
import type { Block } from '../output/blocks.js';
import { renderText } from '../output/text.js';
import { type Estimates, estimationResult } from '../postestimation/estimates.js';
import type { CommandRecord } from '../session/session.js';

const JSON_VERSION = 1;

function storedEstimates(estimates: Estimates): object {
  const { coefficients, b, V, results } = estimates;
  return {
    e: { ...results, b: estimationResult(estimates, 'b'), V: estimationResult(estimates, 'V') },
    coefficients: coefficients.map((coefficient, at) => ({ ...coefficient, b: b[at], se: Math.sqrt(V[at][at]) })),
  };
}

/** One command's results as a line of JSON, with null for a missing number. docs/do-files.md gives the fields. */
export function jsonLine({ statement, failure, returned, estimates }: CommandRecord, blocks: readonly Block[]): string {
  return jsonRecord({
    command: statement.line.text,
    file: statement.file,
    line: statement.line.number,
    rc: failure?.code ?? 0,
    error: failure?.message,
    r: returned,
    ...(estimates && storedEstimates(estimates)),
    text: blocks.flatMap((block) => renderText(block)).join('\n'),
  });
}

export function jsonRecord(fields: object): string {
  const json = JSON.stringify({ version: JSON_VERSION, ...fields }, (_key, value) =>
    typeof value === 'number' && isMissing(value) ? null : value,
  );
  // JSON leaves these control characters bare, and a terminal would obey them.
  return json.replace(/[\u007f-\u009f]/g, (mark) => `\\u00${mark.charCodeAt(0).toString(16)}`);
}
