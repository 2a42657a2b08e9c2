import { SetupFault } from './messages.js';

/**
 * Whether npm's `prepare` script is to build, given what npm tells it.
 * @param {NodeJS.ProcessEnv} env
 */
export function prepareBuilds(env) {
  // npm would link the command to its temporary clone, and then delete the clone.
  if (env._PACOTE_NO_PREPARE_ && env.npm_config_global === 'true') {
    throw new SetupFault(
      'npm cannot install a git URL globally. Run: npm install --global "./$(npm pack --silent URL)"',
    );
  }
  // npm sets NODE_ENV for --omit=dev, which leaves out the build's tools.
  const omitsTools = env.NODE_ENV === 'production' && !env.npm_config_include?.includes('dev');
  return !(omitsTools && (env.npm_command === 'ci' || env.npm_command === 'install'));
}
