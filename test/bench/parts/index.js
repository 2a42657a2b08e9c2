import { classBurst } from './class-burst.js';
import { idleLatency } from './idle-latency.js';
import { largeOutput } from './large-output.js';
import { perTest } from './per-test.js';
import { siteGrowth } from './site-growth.js';
import { underLoad } from './under-load.js';
import { workerMemory } from './worker-memory.js';
import { workerScaling } from './worker-scaling.js';

/** Each part sets up what it needs, and returns those of its keys that are asked for. */
export const PARTS = [
  { measure: perTest, keys: ['testVsBare', 'testVsContainer', 'testVsIsolate'] },
  { measure: classBurst, keys: ['classBurst', 'classBurstTuned'] },
  { measure: idleLatency, keys: ['idleLatency'] },
  { measure: siteGrowth, keys: ['siteGrowth'] },
  { measure: workerScaling, keys: ['workerScaling'] },
  { measure: largeOutput, keys: ['largeOutput'] },
  { measure: underLoad, keys: ['underLoad'] },
  { measure: workerMemory, keys: ['workerMemory'] },
];

export const KEYS = PARTS.flatMap(({ keys }) => keys);
