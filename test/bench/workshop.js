import { mkdir, mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { run } from './host.js';

/** One part's directory, and whatever it has started. */
export class Workshop {
  cleanUps = [];

  static async open(directory, logs) {
    await mkdir(directory);
    return Object.assign(new Workshop(), { directory, logs });
  }

  /** A new, empty one. */
  folder(name) {
    return mkdtemp(join(this.directory, `${name}-`));
  }

  defer(cleanUp) {
    this.cleanUps.push(cleanUp);
  }

  /** So that no timed sync pays for what was written before it. */
  async flush() {
    await run(['sync', '--file-system', this.directory]);
  }

  /** Returns what went wrong, having tried every step. */
  async close() {
    const errors = [];
    for (const cleanUp of this.cleanUps.splice(0).reverse()) {
      await Promise.resolve()
        .then(cleanUp)
        .catch((error) => errors.push(error));
    }
    return errors;
  }
}
