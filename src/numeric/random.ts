const WORDS = 312;
const MIDDLE = 156;

/**
 * Seeded random numbers from Nishimura and Matsumoto's 64-bit Mersenne Twister, MT19937-64.
 * Each 64-bit word is kept as two 32-bit halves, because BigInt arithmetic is far slower.
 */
export class Random {
  private readonly high = new Int32Array(WORDS);
  private readonly low = new Int32Array(WORDS);
  private position = WORDS;
  private spareNormal = Number.NaN;

  constructor(seed: number) {
    let low = seed >>> 0;
    let high = Math.floor(seed / 2 ** 32) | 0;
    for (let index = 0; index < WORDS; index++) {
      this.high[index] = high;
      this.low[index] = low;
      // word = 6364136223846793005 * (word ^ (word >> 62)) + index + 1
      const mixed = (low ^ (high >>> 30)) >>> 0;
      const bottom = (mixed & 0xffff) * 0x4c957f2d + index + 1;
      const top = (mixed >>> 16) * 0x4c957f2d + Math.floor(bottom / 0x10000);
      high = (Math.imul(high, 0x4c957f2d) + Math.imul(mixed, 0x5851f42d) + Math.floor(top / 0x10000)) | 0;
      low = (top << 16) | (bottom & 0xffff);
    }
  }

  /** Uniform on the open interval (0, 1), with 52 random bits. */
  uniform(): number {
    if (this.position === WORDS) this.twist();
    let high = this.high[this.position];
    let low = this.low[this.position++];
    low ^= ((low >>> 29) | (high << 3)) & 0x55555555;
    high ^= (high >>> 29) & 0x55555555;
    high ^= ((high << 17) | (low >>> 15)) & 0x71d67fff;
    low ^= (low << 17) & 0xeda60000;
    high ^= (low << 5) & 0xfff7eee0;
    low ^= high >>> 11;
    return ((high >>> 0) * 2 ** 20 + (low >>> 12) + 0.5) / 2 ** 52;
  }

  /** One of 0, 1, ..., below - 1. */
  integer(below: number): number {
    return Math.floor(this.uniform() * below);
  }

  /** Standard normal, by Marsaglia's polar method, which makes two at a time. */
  normal(): number {
    const spare = this.spareNormal;
    this.spareNormal = Number.NaN;
    if (!Number.isNaN(spare)) return spare;
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const radius = x * x + y * y;
      if (radius >= 1) continue;
      const factor = Math.sqrt((-2 * Math.log(radius)) / radius);
      this.spareNormal = y * factor;
      return x * factor;
    }
  }

  /** Gamma with unit scale. */
  gamma(shape: number): number {
    return drawGamma(shape, this);
  }

  chiSquared(df: number): number {
    return 2 * this.gamma(df / 2);
  }

  /** Student's t, with variance df / (df - 2). */
  student(df: number): number {
    return this.normal() / Math.sqrt(this.chiSquared(df) / df);
  }

  beta(a: number, b: number): number {
    const first = this.gamma(a);
    return first / (first + this.gamma(b));
  }

  private twist(): void {
    const { high, low } = this;
    for (let index = 0; index < WORDS; index++) {
      const joinedLow = (low[index] & 0x80000000) | (low[(index + 1) % WORDS] & 0x7fffffff);
      const joinedHigh = high[index];
      const odd = -(joinedLow & 1);
      const partner = (index + MIDDLE) % WORDS;
      high[index] = high[partner] ^ (joinedHigh >>> 1) ^ (odd & 0xb5026f5a);
      low[index] = low[partner] ^ ((joinedLow >>> 1) | (joinedHigh << 31)) ^ (odd & 0xa96619e9);
    }
    this.position = 0;
  }
}

/** Gamma with unit scale, by Marsaglia and Tsang (2000). */
export function drawGamma(shape: number, source: Pick<Random, 'uniform' | 'normal'>): number {
  if (!(shape > 0 && Number.isFinite(shape))) return Number.NaN;
  if (shape < 1) return drawGamma(shape + 1, source) * source.uniform() ** (1 / shape);
  const d = shape - 1 / 3;
  const c = 1 / Math.sqrt(9 * d);
  for (;;) {
    const z = source.normal();
    const root = 1 + c * z;
    if (root <= 0) continue;
    const v = root * root * root;
    const u = source.uniform();
    if (u < 1 - 0.0331 * z * z * z * z || Math.log(u) < (z * z) / 2 + d * (1 - v + Math.log(v))) return d * v;
  }
}
