import { expect, test } from 'vitest';
import { nodeComplaint } from './node-version.js';

const RANGE = '^20.19.0 || >=22.13.0';

test.each(['20.19.0', '20.20.2', '22.13.0', '24.0.0', '25.0.0-nightly1'])(
  'accepts Node %s',
  (version) => expect(nodeComplaint(version, RANGE)).toBeNull(),
);

test.each(['18.20.4', '20.9.0', '20.18.3', '21.7.3', '22.12.0'])(
  'refuses Node %s, naming both versions',
  (version) => expect(nodeComplaint(version, RANGE)).toContain(`${RANGE}, and this is ${version}`),
);
