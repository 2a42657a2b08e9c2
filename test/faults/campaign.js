import { poll, stopping, until } from '../support/waiting.js';
import { Client } from './client.js';
import { checkDisk, isJudged } from './disk-check.js';
import { Entries, SLOW_MS } from './entries.js';
import { FAULTS } from './faults.js';
import { say } from './home.js';

const SLOW_PER_FAULT = 2;
/** Several times a lock, a sweep and the longest job together. */
const STANDSTILL_MS = 30_000;
const CONTAINER_EXIT_MS = 10_000;

/** Sends the submissions through the faults, and reports what became of them. */
export class Campaign {
  entries = new Entries();
  faults = [];
  figures = { recoverySeconds: null, refusedWhileFull: 0 };
  complaints = [];

  constructor(cluster, options) {
    Object.assign(this, { cluster, options, client: new Client(cluster) });
  }

  async run() {
    const start = Date.now();
    await this.inflictAll();
    await this.untilStandstill();
    const leakedContainers = await this.stopAll();
    const { counts, complaints } = checkDisk(this.cluster.data, this.entries.all);
    const { accepted, lost, duplicated, wrong, storedUnacknowledged } = counts;
    const { submissions, recoveryLimit } = this.options;
    const { recoverySeconds } = this.figures;
    if (accepted !== submissions) this.complaints.push(`accepted ${accepted} of ${submissions}`);
    if (recoverySeconds > recoveryLimit) {
      this.complaints.push(`recovery took ${recoverySeconds} s; the limit is ${recoveryLimit} s`);
    }
    const report = {
      ...{ accepted, lost, duplicated, wrong, leakedContainers, faults: this.faults },
      ...{ ...this.figures, storedUnacknowledged },
      seconds: Math.round((Date.now() - start) / 1000),
    };
    return { report, complaints: [...this.complaints, ...complaints] };
  }

  /** Ends at a fault that goes amiss, after which the site is in no known state. */
  async inflictAll() {
    const names = Object.keys(FAULTS);
    const { submissions } = this.options;
    for (const [index, name] of names.entries()) {
      const share = Math.floor((submissions + index) / names.length);
      try {
        await this.inflict(name, share - SLOW_PER_FAULT);
        this.faults.push(name);
      } catch (error) {
        stopping.signal.throwIfAborted();
        return this.complaints.push(`${name}: ${error.message}`);
      }
    }
  }

  async inflict(name, ordinaryCount) {
    const { cluster, client, entries } = this;
    const duringCount = Math.max(2, Math.ceil(ordinaryCount / 2));
    await client.send(entries.ordinary(ordinaryCount - duringCount));
    const slow = entries.slow(SLOW_PER_FAULT);
    const [aim] = await Promise.all([this.untilRunning(slow), client.send(slow)]);
    say(`${name}, while ${aim.victim.name} runs ${aim.target.key}`);
    const scene = { cluster, client, entries, during: entries.ordinary(duringCount), ...aim };
    Object.assign(this.figures, await FAULTS[name](scene));
    await cluster.untilWhole();
  }

  /** Until one of these entries is being run, with half of its sleep still to come. */
  untilRunning(slow) {
    return until('a slow solution is running', async () => {
      for (const { id, stage, since, worker } of await this.cluster.running()) {
        const target = slow.find(({ ids }) => ids.includes(id));
        const isFresh = stage === 'run' && Date.now() - since < SLOW_MS / 2;
        if (target && worker && isFresh) return { target, victim: worker };
      }
      return null;
    });
  }

  /** Until all are judged, or none has been for a long time. */
  async untilStandstill() {
    const accepted = this.entries.all.filter(({ ids }) => ids.length > 0);
    const unjudged = () => accepted.filter((entry) => !isJudged(this.cluster.data, entry)).length;
    say(`waiting for the last ${unjudged()} results`);
    for (let left = unjudged(); left > 0; left = unjudged()) {
      if (!(await poll(() => unjudged() < left, STANDSTILL_MS))) return;
    }
  }

  /** Returns how many containers the workers left behind. */
  async stopAll() {
    const { gateways, workers, engine } = this.cluster;
    const stop = async (service) => {
      if (!service.isAlive) this.complaints.push(`${service.name} was dead at the end`);
      else if (!(await service.stop())) this.complaints.push(`${service.name} did not stop well`);
    };
    await Promise.all([...gateways, ...workers].map(stop));
    // A fault that went amiss may have left it down.
    await engine.start(stopping.signal);
    await poll(async () => (await engine.containers()).length === 0, CONTAINER_EXIT_MS);
    const leaked = await engine.containers();
    this.complaints.push(...leaked.map((id) => `leaked: container ${id}`));
    return leaked.length;
  }
}
