import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { registry } from '../../../src/commands/registry.js';
import { FOLLOWERS } from '../../../src/commands/teaching/help/command-pages.js';
import { contentOf } from '../../../src/commands/teaching/help/page.js';
import { TOPICS } from '../../../src/commands/teaching/help/topics.js';
import { Lab } from '../../support/session.js';

const commands = await Promise.all(registry.entries.map(async ({ name, load }) => ({ name, ...(await load()).help })));
const predictions = await Promise.all(
  Object.keys(FOLLOWERS).map(async (key) => ({
    name: `predict after ${key}`,
    ...(await registry.estimator(key)).predict.help,
  })),
);
const topics = TOPICS.flatMap(({ name, sections }) =>
  sections
    .filter(({ title }) => title === 'Examples')
    .map(({ parts }) => ({ name, examples: parts.flatMap(contentOf) })),
);

const fetched = vi.fn(() => Promise.reject(new Error('an example may not use the network')));
beforeAll(() => void vi.stubGlobal('fetch', fetched));
afterAll(() => void vi.unstubAllGlobals());

test.each([...commands, ...predictions, ...topics])('the examples of $name run', async ({ examples }) => {
  fetched.mockClear();
  expect(examples.length).toBeGreaterThan(0);
  const lab = new Lab();
  // Worker threads need the built package, and the results do not depend on them.
  lab.context.settings.processors = 1;
  await lab.run(examples.join('\n'));
  lab.session.close();
  expect(fetched).not.toHaveBeenCalled();
});

test('the commands listed under an estimator work after it', async () => {
  const fits = {
    arch: 'arch r_dax, arch(1) garch(1)',
    mgarch: 'mgarch ccc (r_dax r_cac), arch(1)',
    regress: 'regress r_dax r_cac r_smi',
    newey: 'newey r_dax r_cac, lag(1)',
    arima: 'arima r_dax, ar(1)',
    maximize: 'nonlin m v\nfrml L = %logdensity(v, r_dax - m)\ncompute m = 0, v = 1\nmaximize L',
    mlexp: 'mlexp (lnnormalden(r_dax, {m}, {s=1}))',
  };
  const written = { archsim: 'archsim simulated' };
  for (const [key, followers] of Object.entries(FOLLOWERS)) {
    // lrtest needs a second model, and only e(ll), which estat ic shows to be there.
    const lines = followers.filter((name) => name !== 'lrtest').map((name) => written[name] ?? name);
    const printed = await new Lab().run(['sysuse eustocks', 'keep in 1/400', fits[key], ...lines].join('\n'));
    expect(printed).not.toBe('');
  }
});
