import { SetupFault } from './messages.js';
import {
  BENCH_COMPILERS,
  BUBBLEWRAP,
  COMPILERS,
  FAULT_TOOLS,
  GDB,
  GIT,
  HOST_TOOLS,
  REDIS,
  TEX,
} from './tools.js';

const COMMANDS = /** @type {const} */ ([
  'prepare',
  'setup',
  'start',
  'test',
  'installs',
  'faults',
  'hosts',
  'bench',
]);
const SANDBOXES = /** @type {const} */ (['auto', 'docker', 'bubblewrap', 'none']);

/**
 * @typedef {object} Request
 * @property {(typeof COMMANDS)[number]} command
 * @property {(typeof SANDBOXES)[number]} sandbox
 * @property {string[]} args For the program that runs after the set-up.
 * @property {boolean} ownRedis Whether EPM will start a Redis of its own.
 * @property {boolean} bestEffort Whether to go on without Docker or Chromium.
 */

/**
 * @param {string[]} argv
 * @param {NodeJS.ProcessEnv} env
 * @returns {Request}
 */
export function parseRequest([word, ...args], env) {
  const command = COMMANDS.find((name) => name === word);
  if (!command)
    throw new SetupFault(`Usage: node setup/main.js ${COMMANDS.join('|')} [ARGUMENT...]`);

  const asked = sandboxArgument(args) ?? (env.EPM_SANDBOX || 'auto');
  const sandbox = SANDBOXES.find((name) => name === asked);
  if (!sandbox) {
    throw new SetupFault(`"${asked}" is not a sandbox. Choose one of ${SANDBOXES.join(', ')}.`);
  }
  return {
    command,
    sandbox,
    args,
    ownRedis: command !== 'start' || !env.EPM_REDIS_URL,
    bestEffort: command === 'test' && env.CI !== 'true',
  };
}

/**
 * The last one counts, as it does for `epm`.
 * @param {string[]} args
 */
function sandboxArgument(args) {
  return args
    .flatMap((arg, index) => {
      if (arg === '--sandbox') return [args[index + 1] ?? ''];
      return arg.startsWith('--sandbox=') ? [arg.slice('--sandbox='.length)] : [];
    })
    .at(-1);
}

/**
 * Whether it runs one of the suites in test/.
 * @param {Request['command']} command
 */
export function isSuite(command) {
  return !['prepare', 'setup', 'start'].includes(command);
}

/**
 * @param {Request} request
 * @returns {'needed' | 'if-running' | 'unused'}
 */
export function dockerUse({ command, sandbox }) {
  if (isSuite(command) || sandbox === 'docker') return 'needed';
  return sandbox === 'auto' ? 'if-running' : 'unused';
}

/**
 * The tools without which the command cannot run, apart from Docker's.
 * @param {Request} request
 * @param {boolean} engineAnswers
 */
export function requiredTools({ command, sandbox, ownRedis }, engineAnswers) {
  if (command === 'faults') return [GIT, ...FAULT_TOOLS];
  if (command === 'hosts') return HOST_TOOLS;
  if (command === 'bench') return [REDIS, GIT, ...BENCH_COMPILERS];
  const site = ownRedis ? [REDIS, GIT] : [GIT];
  // A first verdict needs no TeX, so a site installs it once it is running.
  const sandboxed = [...COMPILERS, GDB, ...(command === 'start' ? [] : [TEX])];
  if (isSuite(command) || sandbox === 'bubblewrap' || (sandbox === 'auto' && !engineAnswers)) {
    return [...site, ...sandboxed, BUBBLEWRAP];
  }
  return sandbox === 'none' ? [...site, ...sandboxed] : site;
}

/**
 * Why no private engine can stand in for one that does not answer, or null if one can.
 * @param {NodeJS.ProcessEnv} env
 * @param {{ root: boolean, systemEngineRuns: boolean }} host
 */
export function privateEngineObstacle(env, { root, systemEngineRuns }) {
  if (env.DOCKER_HOST) {
    return `No Docker engine answers at ${env.DOCKER_HOST}. Start it, or unset DOCKER_HOST.`;
  }
  if (systemEngineRuns) {
    // An engine started without a bridge would delete the bridge of the one that runs.
    const remedy = root ? 'Restart its service' : 'Join the group "docker" and sign in again';
    return `This host's Docker engine runs but does not answer. ${remedy}.`;
  }
  if (root) return null;
  return (
    'No Docker engine answers, and only root can start a private one. Install Docker ' +
    '(on Debian: sudo apt-get install docker.io), start its service, and join the group "docker".'
  );
}
