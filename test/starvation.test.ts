import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { getPriority } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { buffer } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { isOutage } from '#libs/jobs';
import { findEngine } from '../libs/sandbox/src/docker/engine.js';
import { containersOf } from './support/containers.js';
import { describeInBoth, startPool } from './support/environment.js';
import { descendantsOf } from './support/processes.js';

const WALL = { cause: 'limit', limit: 'wall' };
const SUCCESS = { cause: 'exited', code: 0 };

const PROGRAM = String.raw`
#define _GNU_SOURCE
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>
void compute(int ms) { for (clock_t end = clock() + ms * 1000; clock() < end;); }
void *spin(void *unused) { for (;;); }
int main(int count, char **words) {
  char *mode = words[1], byte = 0;
  pthread_t thread;
  if (!strcmp(mode, "compute")) compute(atoi(words[2]));
  if (!strcmp(mode, "ask")) return write(1, &byte, 1) + read(0, &byte, 1) != 2;
  if (!strcmp(mode, "answer")) return read(0, &byte, 1) + (compute(150), write(1, &byte, 1)) != 2;
  if (!strcmp(mode, "sleep")) pause();
  if (!strcmp(mode, "doze")) for (;;) usleep(100000);
  if (!strcmp(mode, "threads")) {
    for (int i = 0; i < 30; i++) pthread_create(&thread, 0, spin, 0);
    pause();
  }
  if (!strcmp(mode, "humble")) {
    nice(19);
    sched_setscheduler(0, SCHED_IDLE, &(struct sched_param){0});
    return nice(0) != atoi(words[2]) || sched_getscheduler(0) != SCHED_OTHER;
  }
  if (!strcmp(mode, "hide")) {
    signal(SIGCHLD, SIG_IGN);
    for (;; usleep(2000)) if (!fork()) return compute(2), 0;
  }
  return 0;
}`;

const limits = {
  cpuMs: 300,
  wallMs: 400,
  memoryBytes: 2 ** 28,
  outputBytes: 2 ** 20,
  processes: 64,
};
const command = (words, more = {}) => ({
  role: 'solution',
  argv: ['./program', ...words.split(' ')],
  inputs: [{ file: 'built/program', path: 'program', executable: true }],
  limits,
  ...more,
});
/** So long that the load of other tests cannot use it up. */
const patient = (more) => ({ limits: { ...limits, wallMs: 600, ...more } });

await describeInBoth('a program on a contended core', (kind) => {
  let pool, program;
  const hogs = [];
  beforeAll(async () => {
    pool = await startPool(kind);
    program = await pool.use(async (sandbox) => {
      await sandbox.put('source', Buffer.from(PROGRAM));
      const { ending, log } = await sandbox.run({
        role: 'judge',
        argv: ['gcc', '-w', '-pthread', '-o', 'out/program', 'program.c'],
        inputs: [{ file: 'source', path: 'program.c' }],
        collect: { directory: 'out', prefix: 'built' },
        limits: { ...limits, cpuMs: 20_000, wallMs: 40_000 },
      });
      expect(ending, log).toEqual(SUCCESS);
      return buffer(sandbox.get('built/program'));
    });
  });
  afterAll(() => pool.close());

  const useOnce = (work) =>
    pool.use(async (sandbox) => {
      await sandbox.put('built/program', program);
      return work(sandbox).finally(() => hogs.splice(0).forEach((hog) => hog.kill('SIGKILL')));
    });
  /** As a worker would, where other tests add to the load. */
  const use = (work) =>
    useOnce(work).catch((error) => (isOutage(error) ? useOnce(work) : Promise.reject(error)));

  /** Busy processes on the sandbox's core, each in a session of its own so as to get a full share. */
  async function crowd(sandbox, count) {
    const { log } = await sandbox.run({
      ...command('', {
        limits: { ...limits, wallMs: 10_000 },
        descriptors: { 1: { kind: 'log' } },
      }),
      argv: ['grep', 'Cpus_allowed_list', '/proc/self/status'],
    });
    const busy = ['-c', /\d+/.exec(log)[0], 'sh', '-c', 'ulimit -t 5; echo; while :; do :; done'];
    while (hogs.length < count) hogs.push(spawn('taskset', busy, { detached: true }));
    await Promise.all(hogs.map(({ stdout }) => once(stdout, 'data')));
  }

  /** Holds the whole sandbox still, keeper and all. That gives the way to let it go on. */
  async function freezer() {
    if (kind === 'docker') {
      const [{ Id }] = await containersOf(process.pid);
      const container = (await findEngine(process.env)).docker.getContainer(Id);
      return () => container.pause().then(() => () => container.unpause());
    }
    return () => {
      const signalAll = (signal) => pids.forEach((pid) => process.kill(pid, signal));
      const pids = descendantsOf(process.pid).filter((pid) =>
        /^(epm-)?runner|^program/.test(readFileSync(`/proc/${pid}/comm`, 'utf8')),
      );
      signalAll('SIGSTOP');
      return () => signalAll('SIGCONT');
    };
  }

  it('is not charged for the time that others take, alone or with a partner', () =>
    use(async (sandbox) => {
      await crowd(sandbox, 4);
      expect((await sandbox.run(command('compute 150', patient()))).ending).toEqual(SUCCESS);
      const joined = (reads, writes) => ({
        descriptors: {
          0: { kind: 'read-pipe', pipe: reads },
          1: { kind: 'write-pipe', pipe: writes },
        },
      });
      const outcomes = await sandbox.runGroup([
        command('ask', { ...joined(0, 1), ...patient() }),
        command('answer', { ...joined(1, 0), ...patient(), role: 'judge' }),
      ]);
      expect(outcomes.map(({ ending }) => ending)).toEqual([SUCCESS, SUCCESS]);
    }));

  it('still runs out of time where it sleeps or crowds itself', () =>
    use(async (sandbox) => {
      await crowd(sandbox, 2);
      for (const mode of ['sleep', 'doze'])
        expect((await sandbox.run(command(mode, patient()))).ending, mode).toEqual(WALL);
      for (const mode of ['threads', 'hide']) {
        const { ending } = await sandbox.run(command(mode, patient({ cpuMs: 100 })));
        expect(ending.limit, mode).toMatch(/^(cpu|wall|processes)$/);
      }
    }));

  it('gives both partners an outcome where both must be killed', () =>
    use(async (sandbox) => {
      const [first, second] = await sandbox.runGroup([
        command('sleep', {
          role: 'judge',
          endsGroupUnless: 0,
          descriptors: { 0: { kind: 'read-pipe', pipe: 0 } },
        }),
        command('sleep', {
          ...patient({ wallMs: 9000 }),
          descriptors: { 1: { kind: 'write-pipe', pipe: 0 } },
        }),
      ]);
      expect([first.ending, second.place]).toEqual([WALL, 1]);
    }));

  it('cannot lower its own priority', () =>
    use(async (sandbox) => {
      const humble = command(`humble ${getPriority()}`, patient());
      expect((await sandbox.run(humble)).ending).toEqual(SUCCESS);
    }));

  it('is given up as an outage, with no verdict, where the load is too heavy', async () => {
    const error = await useOnce(async (sandbox) => {
      await crowd(sandbox, 30);
      return sandbox.run(command('compute 1000', { limits: { ...limits, wallMs: 150 } }));
    }).catch((thrown) => thrown);
    expect(error.message ?? JSON.stringify(error)).toMatch(
      /^This host is overloaded: a program got/,
    );
    expect(isOutage(error)).toBe(true);
  });

  it('is not charged while its sandbox is frozen', () =>
    use(async (sandbox) => {
      const freeze = await freezer();
      const running = sandbox.run(command('compute 500', patient({ cpuMs: 900, wallMs: 1000 })));
      await sleep(150);
      const thaw = await freeze();
      await sleep(1200).finally(thaw);
      expect((await running).ending).toEqual(SUCCESS);
    }));

  it('can be timed on a fixed piece of work', () =>
    use(async (sandbox) => expect(await sandbox.calibrate()).toBeGreaterThan(0)));
});
