/* The entry point of the benchmark. A missed target is a figure; only a wrong verdict or a fault fails it. */
import { mkdir, mkdtemp, rm, statfs } from 'node:fs/promises';
import { availableParallelism, cpus, loadavg, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { findEngine } from '../../dist/libs/sandbox/src/docker/engine.js';
import { ensureImage } from '../../dist/libs/sandbox/src/docker/image.js';
import { watchInterruption } from '../../setup/interruption.js';
import { signalStatus } from '../../setup/supervise.js';
import { BENCH_COMPILERS, missingTools, REDIS } from '../../setup/tools.js';
import { stopping } from '../support/waiting.js';
import { run, say } from './host.js';
import { parseOptions } from './options.js';
import { KEYS, PARTS } from './parts/index.js';
import { asJson, asText, rounded } from './report.js';
import { Workshop } from './workshop.js';

const EXIT = { passed: 0, failed: 1, cannotRun: 2 };
/** Not /tmp, which is often in memory, where a sync costs nothing. */
const PARENT = process.env.EPM_BENCH_DIRECTORY || '/var/tmp';
const TMPFS = 0x01021994;

/** Returns the Docker engine. */
async function checkHost() {
  if (process.platform !== 'linux') throw new Error('The benchmark runs on Linux only.');
  const [missing] = missingTools([REDIS, ...BENCH_COMPILERS]);
  if (missing) throw new Error(`Missing: ${missing.name}. "npm run bench" installs it.`);
  if ((await statfs(PARENT)).type === TMPFS) {
    throw new Error(`${PARENT} is in memory. Set EPM_BENCH_DIRECTORY to a directory on a disk.`);
  }
  const engine = await findEngine(process.env);
  if (!engine) throw new Error('No Docker engine answers. "npm run bench" starts one.');
  await ensureImage(engine, say, stopping.signal);
  return engine;
}

async function runPart({ measure }, context, home) {
  const workshop = await Workshop.open(join(home, measure.name), join(home, 'logs'));
  const progress = (what, figure, unit) =>
    say(`${measure.name}: ${what}${unit ? `: ${rounded(figure)} ${unit}` : ''}`);
  const start = performance.now();
  progress('setting up');
  try {
    return await measure({ ...context, workshop, progress });
  } catch (error) {
    // Ends whatever was under way beside the step that failed.
    stopping.abort();
    throw error;
  } finally {
    for (const error of await workshop.close()) say(`cannot clean up: ${error.message}`);
    await run(['rm', '-rf', workshop.directory], { isCleanUp: true });
    progress('took', (performance.now() - start) / 1000, 's');
  }
}

async function runAll(options, engine, home) {
  const [start, [loadBefore]] = [performance.now(), loadavg()];
  const report = {};
  for (const part of PARTS) {
    const keys = part.keys.filter((key) => options.keys.includes(key));
    if (keys.length > 0)
      Object.assign(report, await runPart(part, { ...options, keys, engine }, home));
  }
  report.run = {
    ...{ scale: options.scale, repeats: options.repeats, loadBefore },
    ...{ cores: availableParallelism(), cpu: cpus()[0]?.model, memoryGb: totalmem() / 1e9 },
    ...{ docker: engine.version, node: process.versions.node },
    seconds: (performance.now() - start) / 1000,
  };
  return report;
}

async function main(args) {
  const { stop } = watchInterruption();
  stop.addEventListener('abort', () => stopping.abort());
  let home;
  try {
    const options = parseOptions(args, KEYS);
    const engine = await checkHost();
    home = await mkdtemp(join(resolve(PARENT), 'epm-bench-'));
    await mkdir(join(home, 'logs'));
    const report = await runAll(options, engine, home);
    await rm(home, { recursive: true });
    const text = options.json ? asJson(report) : asText(report);
    await new Promise((done) => process.stdout.write(`${text}\n`, done));
    return EXIT.passed;
  } catch (error) {
    if (stop.aborted) {
      if (home) await rm(home, { recursive: true, force: true });
      return signalStatus(stop.reason);
    }
    const cause = error.message + (error.cause?.code ? ` (${error.cause.code})` : '');
    say(home ? `FAILED ${cause}\nThe logs are in ${join(home, 'logs')}` : error.message);
    return home ? EXIT.failed : EXIT.cannotRun;
  }
}

process.exit(await main(process.argv.slice(2)));
