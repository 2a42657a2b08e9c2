import { setTimeout as sleep } from 'node:timers/promises';
import { HostFault } from '#libs/errors';
import { EXIT } from '../exit-status.js';
import { formatStatus } from '../operations/format-status.js';
import { reachSite } from '../operations/reach-site.js';
import { complain, print, printJson } from '../terminal/output.js';

const WATCH_MS = 2000;
const CLEAR_SCREEN = '\x1b[H\x1b[2J';

export async function status(flags: { json?: boolean; watch?: boolean }): Promise<number> {
  const site = await reachSite();
  const show = async (start: string): Promise<number> => {
    const status = await site.status();
    if (flags.json) printJson(status);
    else print(start + formatStatus(status));
    return status.queue ? EXIT.success : EXIT.fault;
  };
  if (!flags.watch) return show('');
  while (true) {
    await show(process.stdout.isTTY ? CLEAR_SCREEN : '\n').catch((error: unknown) => {
      // A gateway that restarts is worth waiting for; a token that is refused is not.
      if (!(error instanceof HostFault)) throw error;
      complain(error.message);
    });
    await sleep(WATCH_MS);
  }
}
