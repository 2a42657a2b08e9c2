import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { BubblewrapConfined, diagnoseBubblewrap } from './obstacles.js';

it.each([
  'bwrap: loopback: Failed RTM_NEWADDR: Operation not permitted',
  'bwrap: loopback: Failed RTM_NEWADDR: No child processes',
  'bwrap: setting up uid map: Permission denied',
  'mounting scratch space: Operation not permitted',
  'forking a keeper: Operation not permitted',
])('names AppArmor and a script that exists for %j', (words) => {
  const fault = diagnoseBubblewrap(`The sandbox stopped: ${words}`);
  expect(fault).toBeInstanceOf(BubblewrapConfined);
  expect(fault.message).toContain(`(${words})`);
  expect(fault.message).toMatch(/AppArmor.*sh \S*allow-bubblewrap\.sh'? [1-9]\d*$/s);
  expect(existsSync(fault.argv[1])).toBe(true);
});

it.each([
  ['bwrap: No permissions to create new namespace, likely because', 'no user namespace'],
  ['bwrap: Creating new namespace failed: Operation not permitted', 'no user namespace'],
  ['bwrap: Unknown option --perms', 'too old'],
])('offers no profile for %j', (words, cause) => {
  const fault = diagnoseBubblewrap(words, () => false);
  expect(fault).not.toBeInstanceOf(BubblewrapConfined);
  expect(fault.message).toContain(cause);
});

it("offers the profile for a denied namespace where Ubuntu's restriction is on", () => {
  const words = 'bwrap: Creating new namespace failed: Permission denied';
  expect(diagnoseBubblewrap(words, () => true)).toBeInstanceOf(BubblewrapConfined);
});

it('does not guess at other faults', () => {
  expect(diagnoseBubblewrap('cannot start gcc: exec: Permission denied')).toBeNull();
});
