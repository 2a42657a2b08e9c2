import { describe, expect, it } from 'vitest';
import { slowWorkers } from '#libs/jobs';
import { EPM_VERSION } from '#libs/runtime';
import { DATA_FORMAT } from '#libs/store';
import { differencesOf } from './differences.js';
import { standingOf } from './site-check.js';

const worker = (id, more) => ({
  id,
  host: id,
  sandbox: 'docker',
  versions: { EPM: '1.0.0', Node: '22', C: 'gcc 12' },
  calibrationMs: 10,
  isLost: false,
  ...more,
});

describe('slow workers', () => {
  const slowOf = (...workers) => [...slowWorkers(workers)];

  it('are those far slower than the other hosts', () => {
    const [a, b] = [worker('a'), worker('b', { calibrationMs: 14 })];
    expect(slowOf(a, b)).toEqual([]);
    expect(slowOf(a, b, worker('c', { calibrationMs: 25 }))).toEqual(['c']);
    expect(slowOf(a, worker('c', { calibrationMs: 25 }))).toEqual(['c']);
  });

  it('do not become the norm by being many on one host', () => {
    const crowd = ['x', 'y', 'z'].map((id) => worker(id, { host: 'old', calibrationMs: 30 }));
    expect(slowOf(worker('a'), ...crowd)).toEqual(['x', 'y', 'z']);
  });

  it('are not judged against lost or untimed workers', () => {
    const others = [worker('a', { isLost: true }), worker('b', { calibrationMs: null })];
    expect(slowOf(worker('c', { calibrationMs: 99 }), ...others)).toEqual([]);
  });
});

describe("a worker's toolchain", () => {
  const odd = worker('odd', { sandbox: 'bubblewrap', versions: { Node: '20', C: 'gcc 14' } });

  it('differs for the odd one out, and not for the majority', () => {
    const fleet = [odd, worker('a'), worker('b')];
    expect(differencesOf(odd, fleet)).toEqual([
      'The sandbox is bubblewrap here, but docker on other workers.',
      'C is gcc 14 here, but gcc 12 on other workers.',
    ]);
    expect(differencesOf(fleet[1], fleet)).toEqual([]);
  });

  it('differs for both of two, and not from a lost worker', () => {
    expect(differencesOf(worker('a'), [odd])).toHaveLength(2);
    expect(differencesOf(worker('a'), [{ ...odd, isLost: true }])).toEqual([]);
  });
});

describe("a worker's standing", () => {
  const ours = { id: 'ours', format: DATA_FORMAT, version: EPM_VERSION };
  const theirs = { id: 'theirs', format: DATA_FORMAT + 1, version: '9.0.0' };
  const standing = (sites, proof, wasProven = false) =>
    standingOf({ root: '/data', siteId: 'ours', sites, proof, wasProven });

  it('is untouched by other sites, and by a version that differs', () => {
    expect(standing([theirs, ours, { ...ours, version: '9.0.0' }], 'shared')).toEqual({
      kind: 'admitted',
      differences: [`EPM is ${EPM_VERSION} here, but 9.0.0 on a gateway.`],
    });
  });

  it('is refused for a newer format', () => {
    expect(standing([{ ...theirs, id: 'ours' }], 'shared', true)).toEqual({
      kind: 'refused',
      reason: expect.stringContaining(`(EPM 9.0.0) use data format ${DATA_FORMAT + 1}`),
    });
  });

  it('needs no gateway once it is proven, nor where the Redis has none at all', () => {
    expect(standing([ours], 'unanswered').kind).toBe('waiting');
    expect(standing([theirs], 'no-gateway').kind).toBe('waiting');
    expect(standing([theirs], 'no-gateway', true).kind).toBe('admitted');
    expect(standing([], 'no-gateway').kind).toBe('admitted');
  });
});
