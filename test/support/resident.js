/* Runs `epm gateway` or `epm worker` again and again in one process. See roles.ts. */
import { buildProgram } from '../../dist/apps/cli/src/program.js';

const STOP_EVENTS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'disconnect'];
const quit = () => process.exit(0);
let isWantedAgain;

async function run({ args, env }) {
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, env);
  isWantedAgain = false;
  let status;
  await buildProgram((result) => (status = result)).parseAsync(args, { from: 'user' });
  if (!isWantedAgain || status !== 0) process.exit(status);
  for (const event of STOP_EVENTS) process.removeAllListeners(event);
  process.on('disconnect', quit).send({ isIdle: true });
}

process.on('message', (message) => {
  if (message.args) {
    process.off('disconnect', quit);
    void run(message);
  } else {
    isWantedAgain = true;
    process.kill(process.pid, 'SIGTERM');
  }
});
