import { isBefore } from './version.js';

/** Git knows this object even where no repository stores it. */
export const EMPTY_TREE = '4b825dc642cb6eb9a060e54bf8d69288fbee4904';

const SETTINGS = {
  // Hosts that share a volume may run under different user IDs.
  'safe.directory': '*',
  'core.hooksPath': '/dev/null',
  // An uploaded .gitattributes must not change how other files are compared.
  'attr.tree': EMPTY_TREE,
  'core.fsync': 'committed,reference',
  'core.fsyncMethod': 'fsync',
  // The user waits while an upload is compressed.
  'core.compression': '1',
  // Git streams a file above this size. With the rest, that bounds its memory.
  'core.bigFileThreshold': '8m',
  'core.packedGitWindowSize': '8m',
  'core.packedGitLimit': '32m',
  'pack.windowMemory': '32m',
  'pack.threads': '1',
};

/** Git knows core.fsync from 2.36, and from then on warns of the setting that it replaces. */
const BEFORE_2_36 = { 'core.fsyncObjectFiles': 'true' };

/** All that git sees of this process is its PATH. */
export function gitEnvironment(directory: string, version: string): NodeJS.ProcessEnv {
  const settings = Object.entries({ ...SETTINGS, ...(isBefore(version, '2.36') && BEFORE_2_36) });
  const environment: NodeJS.ProcessEnv = {
    PATH: process.env.PATH,
    // Failures are told apart by their English messages.
    LC_ALL: 'C',
    GIT_DIR: directory,
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_CONFIG_GLOBAL: '/dev/null',
    GIT_ATTR_NOSYSTEM: '1',
    GIT_LITERAL_PATHSPECS: '1',
    GIT_CONFIG_COUNT: String(settings.length),
  };
  for (const [index, [key, value]] of settings.entries()) {
    environment[`GIT_CONFIG_KEY_${index}`] = key;
    environment[`GIT_CONFIG_VALUE_${index}`] = value;
  }
  return environment;
}
