import { loadBuilt } from './build.js';
import { say } from './messages.js';
import { ensureTools } from './system-packages.js';
import { TEX, missingTools } from './tools.js';

/**
 * Installs TeX, if it is missing, behind a running site. A failure is told, and stops nothing.
 * @param {import('./docker.js').Engine | null} engine null where sandboxes use the host's programs
 * @param {AbortSignal} signal
 */
export async function addTex(engine, signal) {
  /** @type {typeof import('../libs/sandbox/src/docker/image.js')} */
  const { ensureImage, findImage } = await loadBuilt('sandbox/src/docker/image');
  try {
    if (engine ? await findImage(engine) : missingTools([TEX]).length === 0) return;
    say('Installing TeX behind the running site. Only making a PDF from a .tex file needs it');
    if (engine) await ensureImage(engine, () => {}, signal);
    else await ensureTools([TEX], signal, { behindSite: true });
    say('TeX is installed');
  } catch (error) {
    if (signal.aborted) return;
    say(`The site goes on without TeX. ${error instanceof Error ? error.message : String(error)}`);
  }
}
