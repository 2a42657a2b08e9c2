import { randomUUID } from 'node:crypto';
import { setImmediate as turn } from 'node:timers/promises';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { withLock } from './lock.js';

const never = new AbortController().signal;

beforeEach(() => void vi.spyOn(process.stderr, 'write').mockReturnValue(true));
afterEach(() => vi.restoreAllMocks());

test('set-ups of one subject take turns, also after one has failed', async () => {
  const subject = randomUUID();
  const events = [];
  const work = async () => {
    events.push('begin');
    await turn();
    events.push('end');
    throw new Error('failed');
  };
  await Promise.allSettled([withLock(subject, never, work), withLock(subject, never, work)]);
  expect(events).toEqual(['begin', 'end', 'begin', 'end']);
});

test('a wait for the lock can be interrupted', async () => {
  const subject = randomUUID();
  const second = () => withLock(subject, AbortSignal.abort(), async () => 'ran');
  await expect(withLock(subject, never, second)).rejects.toThrow('aborted');
});
