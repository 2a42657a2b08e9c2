import { statfs } from 'node:fs/promises';
import { HostFault, messageOf } from '#libs/errors';
import { Routine } from '#libs/runtime';
import type { Store } from '#libs/store';

const HEALTHY_PAUSE_MS = 5000;
const AILING_PAUSE_MS = 1000;
/** A hard NFS mount whose server is away fails nothing: it hangs. */
const HANGING_MS = 20_000;
/** The probe's few bytes still fit where no judgement does. */
const LEAST_FREE_BYTES = 2 ** 20;

export async function checkDisk(root: string, store: Store): Promise<void> {
  try {
    await store.checkWritable();
    const { blocks, bfree, bavail, bsize } = await statfs(root);
    const freeBytes = (process.getuid?.() === 0 ? bfree : bavail) * bsize;
    // Some network file systems report no size at all.
    if (blocks > 0 && freeBytes < LEAST_FREE_BYTES) throw new Error('its disk is full');
  } catch (cause) {
    // Without the probe's random file name, so that one fault reads the same each time.
    const reason = messageOf(cause).replace(/, \w+ '.*'$/, '');
    throw new HostFault(`The data directory ${root} cannot be written: ${reason}`, { cause });
  }
}

/** Tries one thing that every job needs, now and then, and more often while it fails. */
export class HealthCheck extends Routine {
  fault: string | null = null;

  constructor(subject: string, check: () => Promise<void>, onChange: () => void) {
    const note = (fault: string | null): void => {
      if (fault === this.fault) return;
      this.fault = fault;
      onChange();
    };
    super(
      async () => {
        const hanging = `${subject} has not answered for ${HANGING_MS / 1000} s.`;
        const timer = setTimeout(note, HANGING_MS, hanging).unref();
        note(await check().then(() => null, messageOf));
        clearTimeout(timer);
      },
      () => (this.fault ? AILING_PAUSE_MS : HEALTHY_PAUSE_MS),
    );
  }
}
