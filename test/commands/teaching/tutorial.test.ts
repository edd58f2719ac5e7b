import { describe, expect, test } from 'vitest';
import { FINISHED_LABS, PROGRESS } from '../../../src/commands/teaching/tutorial/guide.js';
import { LABS } from '../../../src/commands/teaching/tutorial/labs/index.js';
import { runCli } from '../../support/cli.js';
import { Lab } from '../../support/session.js';

class Student extends Lab {
  constructor() {
    super();
    this.context.settings.processors = 1;
  }

  /** The id of the step at hand. */
  get step() {
    const progress = this.context.read(PROGRESS);
    return progress?.lab.steps[progress.at].id;
  }

  async types(source: string) {
    return (await this.run(source)).replace(/\s+/g, ' ');
  }
}

/** For each step: another way to get it right, then wrong ways, each with words from the reply if it must have any. */
type Attempts = Record<string, [right: string, ...wrong: (string | [typed: string, reply: string])[]]>;

const OTHER_GARCH: Attempts[string] = [
  'gen double r = 100*ln(close/L.close)\nqui arch r, g(1) arch(1/1) vce(robust)',
  ['arch ret, arch(1)', 'You fitted ARCH(1) with'],
  ['arch ret in 1/3000, arch(1) garch(1)', '2,999 observations'],
];

const ATTEMPTS: Record<string, Attempts> = {
  testing: {
    data: ['sysuse dem2gbp.dta, clear', ['sysuse sp500', 'is not dem2gbp']],
    chart: ['twoway line y t, title("Returns")', ['tsline y in 1/100', 'whole sample'], 'histogram y'],
    direction: ['corrgram y, lags(12)', ['wntestq y', 'with 10 lags']],
    mean: ['qui reg y, vce(robust)', ['regress y monday', 'has 2 coefficients']],
    e: ['su y\ngen double shock = y - r(mean)', ['predict fitted', 'fitted values']],
    e2: ['g sq = shock*shock', ['gen ysq = y^2', 'square of y'], ['gen a = abs(shock)', 'absolute value']],
    size: ['ac sq, lags(8)', ['ac y', 'autocorrelations of sq'], 'pac sq'],
    auxiliary: ['gen before = sq[_n-1]\nreg sq before', ['reg sq L2.sq', 'observations'], 'reg sq L.y'],
    statistic: ['di 1973*0.0488', ['di e(r2)', 'R-squared alone'], ['di e(N)*e(r2_a)', 'adjusted'], 'di 100'],
    archlm: ['reg y\narchlm, lags(1/6)', ['estat archlm, lags(5)', 'regress y as the last fit']],
  },
  garch: {
    data: ['sysuse sp500', 'describe'],
    arch: ['arch ret, arch(1) technique(bfgs)', ['regress ret', 'needs arch'], ['arch ret, arch(1) nocons', 'has 2']],
    left: ['archlm, l(5)', ['estat archlm', '5 lags']],
    garch: ['qui arch ret, garch(1) arch(1)', ['arch ret, arch(1) garch(1) arch0(9)', 'another likelihood']],
    persistence: ['nlcom [ARCH]L.arch + [ARCH]L.garch', ['di .861', 'garch alone'], 'di 0.95', 'explain', 'arch'],
    level: ['estat persistence', ['di _b[_cons]/(1 - .9848)', 'constant of the mean'], 'su ret'],
    h: ['predict double s2, v', ['predict m', 'predicted mean'], 'predict part in 1/100, variance'],
    vol: ['gen yearly = s2^.5 * 252^.5', ['gen bad = 252*sqrt(s2)', 'Variances add']],
    chart: ['tsline yearly', ['tsline s2', 'does not show yearly']],
    check: ['estat archlm, lags(1 5 10)', 'estat archlm, lags(4)'],
  },
  asymmetry: {
    data: ['sysuse sp500', 'sysuse dir'],
    garch: OTHER_GARCH,
    symmetric: ['eststo plain', 'estimates dir'],
    gjr: ['arch ret, ta(1) g(1) arch(1)', ['arch ret, arch(1) tarch(1)', 'You fitted GJR-ARCH(1)']],
    test: ['display 2*(6988.5 - 6865.5)', ['di 123', 'Double it'], 'test [ARCH]L.tarch'],
    impact: ['estat news, title("Impact")', 'tsline ret'],
    z: ['predict u, resid\npredict v, variance\ngen std = u/sqrt(v)', ['predict plain, r', 'plain residuals']],
    student: ['arch ret, arch(1) ta(1) g(1) dist(t)', ['arch ret, arch(1) ta(1) g(1) dist(t 5)', 'has 5']],
    egarch: ['arch ret, ea(1) eg(1) dist(t)', ['arch ret, ea(1) eg(1)', 'Gaussian errors, and this step']],
    choice: ['di -2*e(ll) + 12', 'di -2*e(ll) + 10', 'estimates stats plain'],
  },
  forecasting: {
    data: ['sysuse sp500', 'sysuse simgarch\nclear'],
    garch: OTHER_GARCH,
    h: ['predict v, variance', 'predict e, residuals'],
    first: [
      'di .02208 + .124*(2.644 - .0594)^2 + .8608*v[_N]',
      ['di .02208 + .124*2.644^2 + .8608*v[_N]', 'Take the mean'],
      'di v[_N]',
    ],
    second: ['scalar two = .02208 + .9848*9.081', ['di .02208 + .8608*9.081', 'shock to be 0'], 'di 9.081'],
    rows: ['tsappend, add(290)', ['tsappend, add(10)', 'up to t = 5355']],
    forecast: ['predict f, v dyn(5106)', ['predict early, variance dynamic(5000)', '5106 as the first']],
    chart: ['line f t if t > 4999', 'tsline f'],
    total: ['tabstat f in 5106/5355, statistics(sum) save', ['su f if t > 5105', 'only the days']],
    intervals: ['archforecast, h(20) nograph', ['archforecast, nograph', '20 days']],
  },
  multivariate: {
    data: ['sysuse eustocks', 'help'],
    correlation: ['pwcorr r_*', ['correlate dax ftse', 'two returns']],
    ccc: [
      'mgarch ccc (r_ftse) (r_dax), arch(1) garch(1)',
      ['mgarch ccc (r_dax r_cac), arch(1)', 'a model of r_cac, which'],
    ],
    dcc: ['est store c\nmgarch dcc (r_ftse r_dax =), g(1) arch(1)', 'mgarch'],
    gain: ['lrtest c', ['di 13.4', 'Double it']],
    rho: ['predict R*, correlation', 'predict H*, variance'],
    chart: ['tsline R_r_dax_r_ftse', 'tsline H_r_dax_r_ftse'],
    portfolio: [
      'gen p = (H_r_dax_r_dax + H_r_ftse_r_ftse + 2*H_r_dax_r_ftse)/4',
      ['predict whole, variance weights(1 1)', 'each is .5'],
    ],
  },
  risk: {
    data: ['sysuse sp500', 'pwd'],
    history: ['centile ret, centile(1)', 'summarize ret'],
    garch: OTHER_GARCH,
    var: [
      'predict h, variance\ngen q = _b[_cons] - 2.3263*sqrt(h)',
      ['predict tiny, valueatrisk(.01)', 'takes a percentage'],
      ['predict h1, variance', 'put it in the formula'],
      ['predict h2, variance\ngen rough = _b[_cons] - 2.33*sqrt(h2)', 'is rounded'],
    ],
    count: ['gen hit = ret < q\nsu hit', 'count if ret > q'],
    backtest: ['archbacktest, nograph', ['archbacktest, value(5) nograph', 'the 1% VaR']],
    skewed: ['arch ret, arch(1) ta(1) g(1) dist(skewt)', ['arch ret, arch(1) ta(1) g(1) dist(t)', 'skewed t errors']],
    again: ['archbacktest', 'archbacktest in 1/3000, nograph'],
    outside: ['archbacktest, w(2000) ref(250) nograph', 'archbacktest, nograph'],
    shortfall: ['predict es, short(1)', 'predict wrong, valueatrisk(1)'],
  },
  likelihood: {
    data: ['sysuse dem2gbp', 'tutorial hint'],
    ll: ['gen density = lnnormalden(y, 0, .5)', ['gen wrong = lnnormalden(y, .25)', 'It is the variance']],
    constant: ['mlexp (lnnormalden(y, {m}, sqrt({v=1})))', ['arch y', 'write the likelihood yourself']],
    arch: [
      'frml v = w + a*u{1}**2\nmaximize(method=bhhh) logl 2 *',
      [
        'nonlin a w c\nfrml u = y - c\nfrml v = w + a*abs(u{1})\nfrml logl = -log(v) - u**2/v\ncom a = .1, w = .2, c = 0\nmaximize logl 2 *',
        'not the estimates of ARCH(1)',
      ],
    ],
    garch: [
      'nonlin b a w c\nfrml v = w + a*u{1}**2 + b*v{1}\ncom b = .8, a = .1, w = .02\nmaximize logl 2 *',
      ['maximize logl 2 *', 'has 3 parameters'],
      ['maximize logl 2 1000', '999 observations'],
    ],
    builtin: ['arch y, g(1) arch(1)', 'arch y, arch(1)'],
    own: [
      'nonlin b a w c k\nfrml v = k*monday + w + a*u{1}**2 + b*v{1}\ncom k = 0\nmaximize logl 2 *',
      'arch y, arch(1) garch(1) vreg(monday)',
    ],
  },
};

describe.each(LABS)('the lab $name', ({ name, steps }) => {
  test('runs to its end on the answers that it shows', async () => {
    const student = new Student();
    let transcript = await student.run(`tutorial ${name}`);
    for (const { id } of steps) {
      expect(student.step).toBe(id);
      transcript += await student.run('tutorial hint\ntutorial answer');
      const answer = student.blocks.at(-1);
      expect(student.step).toBe(id);
      transcript += await student.run(answer?.kind === 'text' ? answer.text : 'error 9');
    }
    expect(student.context.read(FINISHED_LABS)).toEqual([name]);
    expect(transcript.match(/Not yet.*|You have this already|NaN|undefined|\bis missing\.|\{[a-z]\w*\}/g)).toBeNull();
  });

  test('refuses wrong work, and takes right work however it is spelt', async () => {
    const student = new Student();
    await student.run(`tutorial ${name}`);
    for (const { id } of steps) {
      const [right, ...wrong] = ATTEMPTS[name][id];
      for (const attempt of wrong) {
        const [typed, reply = ''] = [attempt].flat();
        expect(await student.types(typed), typed).toContain(reply);
        expect(student.step, typed).toBe(id);
      }
      expect(await student.types(right), right).toContain('Right. ');
    }
    expect(student.context.read(FINISHED_LABS)).toEqual([name]);
  });
});

describe('tutorial', () => {
  test('quotes the figures of the fit that the student made', async () => {
    const student = new Student();
    await student.run('tutorial garch, step(4)');
    const reply = await student.types('arch ret, arch(1) garch(1)');
    expect(reply).toContain(`keeps ${(100 * student.value('_b[ARCH:L.garch]')).toFixed(1)}% of the last variance`);
    expect(await student.types('display 0.984')).toContain('It is 0.984.');
  });

  test('never drops unsaved data', async () => {
    const student = new Student();
    await student.run('set obs 3\ngenerate mine = _n');
    expect(await student.types('tutorial garch')).toContain('unsaved changes');
    expect((await student.fails('tutorial skip')).code).toBe(4);
    expect((await student.fails('tutorial risk, step(5)')).code).toBe(4);
    expect(student.column('mine')).toEqual([1, 2, 3]);
    expect(student.step).toBe('data');
  });

  test("keeps the student's variables, and overwrites none when it skips", async () => {
    const student = new Student();
    await student.run('sysuse dem2gbp\ngenerate e = 7');
    expect(await student.types('tutorial testing')).toContain('You have this already.');
    expect(await student.types('tutorial skip\n'.repeat(5))).toContain('generate e2 = e_2^2');
    expect(student.column('e')[0]).toBe(7);
  });

  test('says when an earlier result is gone, and resume makes it again', async () => {
    const student = new Student();
    await student.run('tutorial garch, step(7)\nquietly arch ret, arch(1)');
    expect(await student.types('predict wrong, variance')).toContain('builds on step 4');
    await student.run('clear all\ntutorial resume');
    expect(await student.types('predict h, variance')).toContain('Right.');
  });

  test('quit stops the checking until resume', async () => {
    const student = new Student();
    expect(await student.types('tutorial 1\ntutorial quit')).toContain('tutorial testing, step(1)');
    expect(await student.types('sysuse dem2gbp')).not.toContain('Right');
    expect(await student.types('tutorial')).toContain('Testing for ARCH 10 at step 1');
    expect(await student.types('tutorial resume')).toContain('Step 2 of 10');
  });

  test('a fit that failed does not pass', async () => {
    const student = new Student();
    await student.run('tutorial garch, step(2)');
    expect(await student.types('capture arch ret, arch(1) iterate(0)')).toContain('did not converge');
    expect(student.step).toBe('arch');
  });

  test.each([
    ['arch ret arch(1) garch(1)', 'put a comma'],
    ['summarize ret detail', 'put a comma'],
    ['archforecast horizon(5)', 'put a comma'],
    ['use sp500', 'sysuse sp500'],
  ])("a beginner's %s gets its remedy", async (typed, remedy) => {
    expect((await new Student().fails(`sysuse sp500\n${typed}`)).hint).toContain(remedy);
  });

  test('bad requests are refused', async () => {
    const student = new Student();
    expect((await student.fails('tutorial hint')).message).toBe('no lab is under way');
    expect((await student.fails('tutorial grach')).hint).toBe('Did you mean garch?');
    expect((await student.fails('tutorial garch, step(99)')).code).toBe(125);
  });

  test('works on piped input', () => {
    const input = ['tutorial testing', 'sysuse dem2gbp', 'tsline y', ...Array(8).fill('tutorial skip')].join('\n');
    const { status, stdout } = runCli([], { input });
    expect(status).toBe(0);
    expect(stdout).toContain('End of the lab: Testing for ARCH');
  });
});
