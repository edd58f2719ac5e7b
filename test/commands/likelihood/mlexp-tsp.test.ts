import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { RC } from '../../../src/errors.js';
import { packagePath } from '../../../src/paths.js';
import { closeTo } from '../../support/numbers.js';
import { Lab, labAfter } from '../../support/session.js';

function labWith(source = '') {
  return labAfter(`sysuse dem2gbp\n${source}`);
}

const values = (lab, ...expressions) => expressions.map((expression) => lab.value(expression));

describe('mlexp', () => {
  it("gives regress's fit, omits what it omits, and predicts", async () => {
    const lab = await labWith(`generate twice = 2*monday
      mlexp (lnnormalden(y, {xb: i.monday twice L.y _cons}, {sigma})) if t > 100
      predict double ours`);
    const fit = values(lab, 'e(N)', 'e(ll)', '_b[xb:L.y]', '_b[xb:twice]', '_b[/sigma]', '_se[xb:_cons]');
    await lab.run(
      'regress y i.monday twice L.y if t > 100\npredict double theirs\nassert reldif(ours, theirs) < 1e-7 in 2/l',
    );
    const expected = ['e(N)', 'e(ll)', '_b[L.y]', '0', 'sqrt(e(rss)/e(N))', '_se[_cons]*sqrt(e(df_r)/e(N))'];
    expect(fit).toEqual(closeTo(values(lab, ...expected), 7));
  });

  it("gives arch's ARCH(1), and a logit's known answer", async () => {
    const lab = await labWith('mlexp (lnnormalden(y, {mu}, sqrt({a0=.2} + {a1=.1}*(L.y - {mu})^2))), vce(opg)');
    const fit = values(lab, 'e(ll)', '_b[/a1]', '_se[/a1]');
    await lab.run('arch y, arch(1) condobs(1)');
    expect(fit).toEqual(closeTo(values(lab, 'e(ll)', '_b[ARCH:L.arch]', '_se[ARCH:L.arch]'), 6));
    await lab.run('mlexp (cond(monday, ln(invlogit({xb: _cons})), ln(invlogit(-{xb:}))))\nsummarize monday');
    const expected = values(lab, 'logit(r(mean))', '1/sqrt(r(sum)*(1 - r(mean)))');
    expect(values(lab, '_b[xb:_cons]', '_se[xb:_cons]')).toEqual(closeTo(expected, 7));
  });

  it('weights as regress does, and obeys constraints', async () => {
    const lab = await labWith('generate w = 1 + mod(t, 3)\nconstraint 1 _b[/s] = 0.5');
    const model = 'mlexp (lnnormalden(y, {xb: monday _cons}, {s}))';
    for (const [kind, factor] of [
      ['fweight', 'e(df_r)/e(N)'],
      ['pweight', 'e(df_r)/(e(N) - 1)'],
    ]) {
      await lab.run(`${model} [${kind} = w]`);
      const fit = values(lab, 'e(N)', '_b[monday]', '_se[monday]');
      await lab.run(`regress y monday [${kind} = w]`);
      expect(fit).toEqual(closeTo(values(lab, 'e(N)', '_b[monday]', `_se[monday]*sqrt(${factor})`), 7));
    }
    const sampled = lab.value('_se[monday]*sqrt(e(df_r)/(e(N) - 1))');
    await lab.run(`${model} [iweight = w], vce(robust)`);
    expect(lab.value('_se[monday]')).toBeCloseTo(sampled, 7);
    await lab.run(`${model}, constraints(1)`);
    expect(values(lab, '_b[/s]', 'e(rank)')).toEqual([0.5, 2]);
  });

  it.each([
    ['mlexp (y)', RC.syntax, 'no parameters'],
    ['mlexp ({a} + * y)', RC.syntax, '{a} + * y'],
    ['mlexp ({xb:})', RC.notFound, 'before its variables'],
    ['mlexp (round({a}))', RC.unknownFunction, 'round()'],
    ['mlexp (ln({a=-1})*y) in 7/20', RC.infeasibleStart, 'row 7 at the starting values: ln(-1)'],
    ['mlexp (-(y - {a} - {b})^2)', RC.noConvergence, 'convergence not achieved'],
  ])('explains the failure of %s', async (source, code, words) => {
    expect(await (await labWith()).fails(source)).toMatchObject({ code, message: expect.stringContaining(words) });
  });
});

describe('tsp', () => {
  it('gives the benchmark of Fiorentini, Calzolari and Panattoni (1996)', async () => {
    const lab = await labWith('tsp ARCH Y C; ? the defaults');
    const names = ['y:_cons', 'ARCH:_cons', 'ARCH:L.arch', 'ARCH:L.garch'];
    // Their sandwich errors lack the factor n/(n-1).
    const ours = values(
      lab,
      ...names.map((name) => `_b[${name}]`),
      ...names.map((name) => `_se[${name}]*sqrt(1973/1974)`),
    );
    const published = [-0.00619041, 0.0107613, 0.153134, 0.805974, 0.00918935, 0.00649319, 0.0535317, 0.0724614];
    for (const [at, value] of published.entries()) expect(Math.abs(ours[at] / value - 1)).toBeLessThan(10 ** -4.9);
  });

  it('runs the example, and shows a parameter on its bound', async () => {
    const printed = await new Lab().run(readFileSync(packagePath('examples', 'tsp-arch.do'), 'utf8'));
    expect(printed).toMatch(/L2\. \| +0 +\(on bound\)/);
  });

  const DEFAULTS = 'bounded technique(nr) vce(robust)';
  it.each([
    ['ARCH(NAR=4) Y C', `y, arch(1/4) ${DEFAULTS}`],
    [
      'ARCH(NAR=2 ? shocks\n  NMA = 1, GT=(G1 G2)) Y C\n? and then\n  G3',
      `y g3, arch(1/2) garch(1) vreg(g1 g2) ${DEFAULTS}`,
    ],
    ['ARCH Y C\nsummarize y\ntsp H = @HT', `y, arch(1) garch(1) ${DEFAULTS}`],
    ['ARCH(NMA=1) Y C', `y, garch(1) ${DEFAULTS}`],
    ['ARCH(NMA=1,NAR=3,MEAN) Y C', `y, arch(1/3) garch(1) archm archmexp(sqrt(X)) ${DEFAULTS}`],
    ['ARCH(GT=(G1,G2,G3),MEAN) Y C', `y, vreg(g1 g2 g3) archm archmexp(sqrt(X)) ${DEFAULTS}`],
    [
      'arch(mean, hexp=0, relax, nozero, hiter=f, hcov=n) y',
      'y, noconstant arch(1) garch(1) archm archmexp(ln(X)) bounded(relax nozero) technique(bfgs) vce(oim)',
    ],
    [
      'ARCH(HINIT=STEADY,HITER=B,HCOV=B,MAXIT=99) Y C Y(-1)',
      'y L.y, arch(1) garch(1) arch0(steady) bounded technique(bhhh) vce(opg) iterate(99)',
    ],
    [
      'SMPL 11 900; ARCH(NAR=2,HINIT=.2,E2INIT=PREDATA) Y C',
      `y in 11/900, arch(1/2) arch0(0.2) e2init(predata) ${DEFAULTS}`,
    ],
    [
      'MMAKE @START 0 0.01 0.02 0.1 0.8; ARCH Y C G1',
      `y g1, arch(1) garch(1) ${DEFAULTS} from(0.01 0 0.1 0.8 0.02, copy)`,
    ],
  ])('runs %s', async (statements, command) => {
    const lab = await labWith('generate g1 = monday\ngenerate g2 = abs(L.y)\ngenerate g3 = abs(L2.y)');
    expect(await lab.run(`tsp ${statements};`)).toContain(`-> arch ${command}\n`);
    expect(lab.value('e(converged)')).toBe(1);
  });

  it.each([
    ['drop in 50\ntsp ARCH Y C;', RC.badData, 'takes no gaps'],
    ['tsp ARCH(HEXP=1) Y C;', RC.syntax, 'without MEAN'],
    ['tsp ARCH(NARR=1) Y C;', RC.syntax, 'narr'],
    ['ARCH Z C;', RC.notFound, 'Z not found'],
    ['tsp OLSQ Y C;', RC.unknownCommand, 'OLSQ is not supported'],
  ])('refuses %j', async (source, code, words) => {
    expect(await (await labWith()).fails(source)).toMatchObject({ code, message: expect.stringContaining(words) });
  });
});
