import { join } from 'node:path';

/** What is kept between runs: the guests' kernel and disks, and the last run's logs. */
export const HOME = '/var/lib/epm/hosts';
export const LOGS = join(HOME, 'logs');

/** Standard output is for the report alone. */
export function say(text) {
  process.stderr.write(`hosts: ${text}\n`);
}
