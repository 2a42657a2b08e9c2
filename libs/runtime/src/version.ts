import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

/** Compiled, this file lies one level deeper, under dist/. */
const toRoot = fileURLToPath(import.meta.url).endsWith('.ts') ? '../../..' : '../../../..';

export const { version: EPM_VERSION } = createRequire(import.meta.url)(
  `${toRoot}/package.json`,
) as { version: string };
