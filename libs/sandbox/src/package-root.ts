import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const aboveLibs = resolve(fileURLToPath(import.meta.url), '../../../..');

/** The directory of package.json. Compiled, this file lies one level deeper, under dist/. */
export const PACKAGE_ROOT = existsSync(join(aboveLibs, 'package.json'))
  ? aboveLibs
  : dirname(aboveLibs);
