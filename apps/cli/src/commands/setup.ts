import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PACKAGE_ROOT } from '#libs/sandbox';
import type { SandboxFlag } from '../settings.js';

/** What `npm run setup` does, for an installed package, which has no npm scripts at hand. */
export async function setup(flags: SandboxFlag): Promise<number> {
  // Not compiled with the rest: it must also run where there is no build yet.
  const script = pathToFileURL(join(PACKAGE_ROOT, 'setup', 'commands.js'));
  const { main } = (await import(script.href)) as { main: (argv: string[]) => Promise<number> };
  return main(['setup', ...(flags.sandbox ? ['--sandbox', flags.sandbox] : [])]);
}
