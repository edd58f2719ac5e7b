import { beforeEach, expect, test, vi } from 'vitest';
import { type Batch, runBatch } from '../../../src/postestimation/risk/batch.js';

/** A likelihood with two hills. A warm start stays on its own, and a cold one finds the higher. */
const engine = vi.hoisted(() => ({ overtakenAt: 0, starts: [] as string[] }));
vi.mock('../../../src/models/univariate/index.js', () => ({
  fitArch(_spec, { y }, { from }) {
    const heights = [0, y[0] - engine.overtakenAt + 0.5];
    const hill = from?.[0] ?? Number(heights[1] > heights[0]);
    engine.starts.push(from ? 'warm' : 'cold');
    return { converged: true, N: y.length, b: [hill], ll: heights[hill] };
  },
}));

const data = { y: Float64Array.from({ length: 1004 }, (_, at) => at) };
const batch: Batch = { spec: {}, options: {}, windows: [0, 1, 2, 3].map((start) => [start, start + 1000]) };
const hills = () => runBatch(batch, data).map((fit) => fit.converged && fit.b[0]);

beforeEach(() => {
  engine.starts = [];
});

test('warm fits stand when the cold check of the last window agrees', () => {
  engine.overtakenAt = 9;
  expect(hills()).toEqual([0, 0, 0, 0]);
  expect(engine.starts).toEqual(['cold', 'warm', 'warm', 'warm', 'cold']);
});

test('when another maximum overtakes the warm one, every window is fitted afresh', () => {
  engine.overtakenAt = 2;
  expect(hills()).toEqual([0, 0, 1, 1]);
});
