import { expect, test } from 'vitest';
import { Lab } from '../../support/session.js';

/** On rows 817 to 1316 the free GARCH likelihood rises without end. */
const MODEL = 'arch(1) garch(1)';
const WARNING = /warning: .*no maximum.*holds \[ARCH\]_cons at 0/;

async function quietly(...lines) {
  const lab = new Lab();
  const shown = await lab.run(['sysuse eustocks', ...lines.map((line) => `quietly ${line}`)].join('\n'));
  return { lab, shown: shown.replace(/\s+/g, ' ') };
}

test('arch warns of a restricted fit even under quietly, and records it', async () => {
  const { lab, shown } = await quietly(`arch r_cac in 817/1316, ${MODEL}`);
  expect(shown).toMatch(WARNING);
  expect(lab.context.estimates.results).toMatchObject({ converged: 1, restricted: 1, onbound: 'ARCH:_cons' });
});

test.each(['_b', 'steps=e(ic)'])('rolling %s marks the window', async (collected) => {
  const { lab, shown } = await quietly(`rolling ${collected}, window(500) stepsize(816) clear: arch r_cac, ${MODEL}`);
  expect(shown).toMatch(WARNING);
  expect(Array.from(lab.column('_restricted'))).toEqual([0, 1]);
});

test.each([
  [['archselect r_cac in 817/1316, families(garch) p(1) q(1) distributions(gaussian)']],
  [['drop in 1/816', `arch r_cac, ${MODEL}`, 'archbacktest, window(500) refit(1000)']],
])('%j warns and counts', async (lines) => {
  const { lab, shown } = await quietly(...lines);
  expect(shown).toMatch(WARNING);
  expect(lab.context.returned.restricted).toBe(1);
});
