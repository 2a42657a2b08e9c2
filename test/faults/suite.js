/* The suite proper, which main.js runs inside its namespaces. */
import { cpSync, existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { stopping } from '../support/waiting.js';
import { Campaign } from './campaign.js';
import { Cluster } from './cluster.js';
import { EXIT, LOGS, say } from './home.js';
import { parseOptions } from './options.js';

function asText(report) {
  return Object.entries(report)
    .map(([name, value]) => `${name.padEnd(22)}${[value ?? 'unknown'].flat().join(', ')}`)
    .join('\n');
}

async function run(cluster, options) {
  say('starting Redis, a Docker engine, two gateways and three workers');
  await cluster.start(options);
  const { report, complaints } = await new Campaign(cluster, options).run();
  for (const complaint of complaints) say(`FAILED ${complaint}`);
  const text = options.json ? JSON.stringify(report) : asText(report);
  await new Promise((resolve) => process.stdout.write(`${text}\n`, resolve));
  return complaints.length === 0 ? EXIT.passed : EXIT.failed;
}

// Anywhere else, it would make its links and mounts on the host.
if (process.ppid !== 1) {
  say('Start the suite with "npm run faults".');
  process.exit(EXIT.cannotRun);
}
process.stdin.on('end', () => stopping.abort()).resume();
// Writing to a closed terminal fails, which must not cut the clean-up short.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
rmSync(LOGS, { recursive: true, force: true });
mkdirSync(LOGS);

const cluster = new Cluster();
let status = EXIT.failed;
try {
  status = await run(cluster, parseOptions(process.argv.slice(2)));
} catch (error) {
  say(stopping.signal.aborted ? 'interrupted' : `FAILED ${error.message}`);
} finally {
  stopping.abort();
  await cluster.close();
}
if (status !== EXIT.passed && cluster.data && existsSync(cluster.data)) {
  cpSync(cluster.data, join(LOGS, 'data'), { recursive: true });
  say(`the logs and the data directory are in ${LOGS}`);
}
process.exit(status);
