import { beforeEach, expect, test, vi } from 'vitest';
import { type Batch, batchRunner } from '../../../src/postestimation/risk/batch.js';

/** A likelihood with two hills. A warm start stays on its own, and a cold one finds the higher. */
const engine = vi.hoisted(() => ({ overtakenAt: 0, starts: [] as string[] }));
vi.mock('../../../src/models/univariate/index.js', () => ({
  archFitter:
    () =>
    ({ y }, { from }) => {
      const heights = [0, y[0] - engine.overtakenAt + 0.5];
      const hill = from?.[0] ?? Number(heights[1] > heights[0]);
      engine.starts.push(from ? 'warm' : 'cold');
      return { converged: true, N: y.length, b: [hill], ll: heights[hill] };
    },
}));

const data = { y: Float64Array.from({ length: 1004 }, (_, at) => at) };
const batch: Batch = { spec: {}, options: {}, windows: [0, 1, 2, 3].map((start) => [start, start + 1000]) };
const hills = () => batchRunner(data)(batch).map((fit) => fit.converged && fit.b[0]);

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

test('a batch sets out from the check of the one before, and finds the same start without it', () => {
  engine.overtakenAt = 9;
  const first = { ...batch, windows: batch.windows.slice(0, 2) };
  const second = { ...batch, before: batch.windows[1], windows: batch.windows.slice(2) };
  const run = batchRunner(data);
  run(first);
  const following = run(second);
  expect(engine.starts.splice(0)).toEqual(['cold', 'warm', 'cold', 'warm', 'warm', 'cold']);
  expect(batchRunner(data)(second)).toEqual(following);
  expect(engine.starts).toEqual(['cold', 'warm', 'warm', 'cold']);
});
