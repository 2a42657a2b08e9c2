import { expect, it } from 'vitest';
import { limitFrom } from './time-limits.js';

it.each([
  [0, 5, 1000, 1000],
  [200, 5, 1000, 1000],
  [200.1, 5, 1000, 2000],
  [1500, 2.2, 100, 3300],
  [130, 2, 250, 500],
])(
  'turns %d ms, times %d in steps of %d, into a limit of %d',
  (slowest, multiplier, stepMs, limit) => {
    expect(limitFrom(slowest, { multiplier, stepMs })).toBe(limit);
  },
);
