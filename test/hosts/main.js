/* Runs EPM on Debian's own kernel, in emulated guests. docs/hosts.md describes the parts. */
import { mkdirSync, rmSync } from 'node:fs';
import { watchInterruption } from '../../setup/interruption.js';
import { withLock } from '../../setup/lock.js';
import { signalStatus } from '../../setup/supervise.js';
import { stopping } from '../support/waiting.js';
import { runCases } from './cases.js';
import { prepareDisks } from './disks.js';
import { Guest } from './guest.js';
import { HOME, LOGS, say } from './home.js';
import { imitateSnap, imitateUbuntu } from './imitations.js';
import { runOverNfs } from './nfs.js';
import { parseOptions } from './options.js';

const inOneGuest = (work) => async (name, report, slowdown) => {
  const guest = new Guest(name, { slowdown });
  try {
    await guest.boot();
    Object.assign(report, await guest.describe());
    await work(guest, report);
  } finally {
    await guest.cutPower();
  }
};

/** The longest first. */
const PARTS = {
  bubblewrap: inOneGuest((guest, report) => runCases('bubblewrap', guest, report)),
  nfs: (_name, report) => runOverNfs(report),
  docker: inOneGuest((guest, report) => runCases('docker', guest, report)),
  ubuntu: inOneGuest(imitateUbuntu),
  snap: inOneGuest(imitateSnap),
};
const PARTS_AT_ONCE = 2;

// `su` and cron leave out sbin, where Debian keeps mke2fs.
process.env.PATH += ':/usr/sbin:/sbin';

async function runParts({ parts, slowdown }) {
  const start = Date.now();
  const report = {
    ...{ kernel: null, cgroup: null, hugePages: null, filesystem: null },
    ...{ accepted: 0, lost: 0, duplicated: 0, wrong: 0 },
    ...{ casesPassed: {}, casesSkipped: 0, sparseTable: {}, passed: [], failed: [] },
  };
  const waiting = Object.keys(PARTS).filter((name) => parts.includes(name));
  async function takeParts() {
    for (let name; (name = waiting.shift());) {
      say(`${name}: begun`);
      try {
        await PARTS[name](name, report, slowdown);
        report.passed.push(name);
        say(`${name}: passed`);
      } catch (error) {
        stopping.signal.throwIfAborted();
        report.failed.push(name);
        say(`${name}: FAILED ${error.message}`);
      }
    }
  }
  await Promise.all(Array.from({ length: PARTS_AT_ONCE }, takeParts));
  return { ...report, seconds: Math.round((Date.now() - start) / 1000) };
}

function asText(report) {
  const shown = (value) => (typeof value === 'object' ? JSON.stringify(value) : value);
  return Object.entries(report)
    .map(([name, value]) => `${name.padEnd(14)}${shown(value)}`)
    .join('\n');
}

async function main(args) {
  const { stop } = watchInterruption();
  stop.addEventListener('abort', () => stopping.abort());
  try {
    const options = parseOptions(args, Object.keys(PARTS));
    if (process.arch !== 'x64') throw new Error("The guests run this host's Node, and are x86-64.");
    const report = await withLock(HOME, stop, async () => {
      rmSync(LOGS, { recursive: true, force: true });
      mkdirSync(LOGS, { recursive: true });
      await prepareDisks();
      return runParts(options);
    });
    const text = options.json ? JSON.stringify(report) : asText(report);
    await new Promise((resolve) => process.stdout.write(`${text}\n`, resolve));
    if (report.failed.length > 0) say(`the logs are in ${LOGS}`);
    return report.failed.length > 0 ? 1 : 0;
  } catch (error) {
    if (stop.aborted) return signalStatus(stop.reason);
    say(error.message);
    return 2;
  }
}

process.exit(await main(process.argv.slice(2)));
