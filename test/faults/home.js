import { join } from 'node:path';

/** What is kept between runs: the engine's image, and the last run's logs. */
export const HOME = '/var/lib/epm/faults';
export const LOGS = join(HOME, 'logs');
/** The sandbox image on its way into the suite's engine, and the name of the one that arrived. */
export const IMAGE_ARCHIVE = join(HOME, 'image.tar');
export const IMAGE_STAMP = join(HOME, 'image-tag');

/** On a tmpfs that only the suite's mount namespace has. */
export const RUN = '/run/faults';

export const EXIT = { passed: 0, failed: 1, cannotRun: 2 };

/** Standard output is for the report alone. */
export function say(text) {
  process.stderr.write(`faults: ${text}\n`);
}
