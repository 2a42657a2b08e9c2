import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { restore } from '#libs/upkeep';
import { Tally } from '../../libs/upkeep/src/backup/archive.js';
import { tarOf } from '../../libs/upkeep/src/backup/packing.js';
import { directoryOf } from '../support/environment.js';
import { daysAgo, StockedSite } from './stocked-site.js';

export const absent = async () => join(await directoryOf(), 'new');

export async function archiveOf(steps, label = {}) {
  const whole = {
    archiveFormat: 1,
    dataFormat: 1,
    siteId: 'a'.repeat(32),
    startedAt: daysAgo(0),
    ...label,
  };
  const tar = Buffer.concat([...tarOf(whole, steps, new Tally(), () => undefined)]);
  return join(await directoryOf({ 'b.tgz': gzipSync(tar) }), 'b.tgz');
}

/** Restores a copy during which each of `events` happened, just after its path was reached. */
export async function restoredAfter(site, events) {
  const steps = [];
  for (const step of site.store.volume.copy()) {
    const event = events[step.path];
    delete events[step.path];
    await event?.();
    steps.push(step.content ? { ...step, content: [...step.content] } : step);
  }
  expect(Object.keys(events)).toEqual([]);
  const data = await absent();
  const report = await restore(await archiveOf(steps), data);
  expect(report.faults).toEqual([]);
  return Object.assign(await StockedSite.at(data), { report });
}
