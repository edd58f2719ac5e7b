/** The example that several help pages share. */
export const ARCH_BY_HAND: readonly string[] = [
  'sysuse dem2gbp',
  'nonlin mu a0 a1',
  'frml e = y - mu',
  'frml h = a0 + a1*e(t-1)**2',
  'frml L = -0.5*(log(h) + e**2/h)',
  'compute mu = 0, a0 = 0.2, a1 = 0.1',
  'maximize(method=bfgs) L 2 1974',
];
