import { randomBytes } from 'node:crypto';
import { buffer, text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { findEngine } from '../libs/sandbox/src/docker/engine.js';
import { containersOf } from './support/containers.js';
import { describeIn, describeInBoth, startPool } from './support/environment.js';
import { eventually } from './support/epm.js';

const limits = {
  cpuMs: 5000,
  wallMs: 30_000,
  memoryBytes: 2 ** 27,
  outputBytes: 2 ** 20,
  processes: 64,
};
const shell = (script, more = {}) => ({
  role: 'solution',
  argv: ['sh', '-c', script],
  limits,
  ...more,
});
const LOG = { descriptors: { 1: { kind: 'log' } } };

function commonSuite(kind) {
  let pool;
  beforeAll(async () => {
    pool = await startPool(kind);
  });
  afterAll(() => pool.close());

  it('carries files of any size both ways unchanged', () =>
    pool.use(async (sandbox) => {
      for (const size of [0, 1, 4091, 4092, 65_536, 5_000_001]) {
        const content = randomBytes(size);
        await sandbox.put('file', content);
        expect((await buffer(sandbox.get('file'))).equals(content)).toBe(true);
      }
    }));

  it('collects regular files, and no link or special file', () =>
    pool.use(async (sandbox) => {
      const collect = { directory: 'out', prefix: 'got' };
      const made = await sandbox.run(
        shell(
          'mkdir out/a; echo inner > out/a/b; ln -s /usr/bin/env out/link; ln -s /usr out/usr; mkfifo out/pipe',
          { collect },
        ),
      );
      expect(made.collected).toEqual(['a/b']);
      expect(await text(sandbox.get('got/a/b'))).toBe('inner\n');
      expect(
        (await sandbox.run(shell('rmdir out; ln -s /usr/bin out', { collect }))).collected,
      ).toEqual([]);
      const sparse = await sandbox.run(shell('truncate -s 700K out/a out/b', { collect }));
      expect(sparse.ending).toEqual({ cause: 'limit', limit: 'output' });
    }));

  it('joins two commands by pipes, and reports which ended first', () =>
    pool.use(async (sandbox) => {
      const joined = (reads, writes) => ({
        descriptors: {
          0: { kind: 'read-pipe', pipe: reads },
          1: { kind: 'write-pipe', pipe: writes },
        },
      });
      const talk = (judge, solution) =>
        sandbox.runGroup([
          shell(judge, { role: 'judge', ...joined(0, 1) }),
          shell(solution, joined(1, 0)),
        ]);
      for (let round = 0; round < 10; round++) {
        expect(
          await talk('echo 20; read n; exit $n', 'read n; echo $((n + 23)); read more; exit 1'),
        ).toMatchObject([
          { ending: { code: 43 }, place: 0 },
          { ending: { code: 1 }, place: 1 },
        ]);
        expect(await talk('read n || exit 43', 'exit 7')).toMatchObject([
          { place: 1 },
          { place: 0 },
        ]);
      }
    }));

  it('throws for a program that cannot start, and serves the next job', async () => {
    const missing = { role: 'judge', argv: ['no-such-compiler'], limits };
    await expect(pool.use((sandbox) => sandbox.run(missing))).rejects.toThrow(
      /cannot start no-such-compiler/,
    );
    expect((await pool.use((sandbox) => sandbox.run(shell('echo hi', LOG)))).log).toBe('hi\n');
  });

  it("forgets a job's files before the next job", async () => {
    await pool.use((sandbox) => sandbox.put('secret', Buffer.from('x')));
    await expect(pool.use((sandbox) => text(sandbox.get('secret')))).rejects.toThrow(
      /no such stored file/,
    );
  });

  it('ends a running job that is aborted', async () => {
    const job = pool.use((sandbox) => sandbox.run(shell('sleep 20')), AbortSignal.timeout(500));
    await expect(job).rejects.toThrow();
    expect((await pool.use((sandbox) => sandbox.run(shell('exit 3')))).ending).toEqual({
      cause: 'exited',
      code: 3,
    });
  });
}

await describeInBoth('the runner', commonSuite);
await describeIn('none', 'the runner', commonSuite);

await describeInBoth('a group', (kind) => {
  it("keeps a judge program's files and processes from the solution beside it", async () => {
    const pool = await startPool(kind);
    const [judge, solution] = await pool
      .use(async (sandbox) => {
        await sandbox.put('answer', Buffer.from('CANARY'));
        const inputs = [{ file: 'answer', path: 'answer' }];
        const pry =
          'cat /box/*/work/answer /proc/*/cwd/answer /proc/*/root/work/answer /proc/*/fd/5; kill -9 -1; echo tried';
        return sandbox.runGroup([
          shell('exec 5<answer; echo ready; read _; cat answer >&2', {
            role: 'judge',
            inputs,
            descriptors: { 0: { kind: 'read-pipe', pipe: 0 }, 1: { kind: 'write-pipe', pipe: 1 } },
          }),
          shell(`read _; ${pry}`, {
            descriptors: {
              0: { kind: 'read-pipe', pipe: 1 },
              1: { kind: 'log' },
              3: { kind: 'write-pipe', pipe: 0 },
            },
          }),
        ]);
      })
      .finally(() => pool.close());
    expect(solution.log).toContain('tried');
    expect(solution.log).not.toContain('CANARY');
    expect(judge).toMatchObject({ log: 'CANARY', ending: { cause: 'exited', code: 0 } });
  });
});

await describeIn('docker', 'the container pool', (kind) => {
  const ids = async () => (await containersOf(process.pid)).map(({ Id }) => Id);
  const inspect = async () =>
    (await findEngine(process.env)).docker.getContainer((await ids())[0]).inspect();
  async function withPool(options, test) {
    const pool = await startPool(kind, options);
    await test(pool, (command = shell('true')) =>
      pool.use((sandbox) => sandbox.run(command)),
    ).finally(() => pool.close());
    expect(await ids()).toEqual([]);
  }

  it('confines its container as designed', () =>
    withPool({}, async () => {
      const { HostConfig, Config, Mounts } = await inspect();
      expect(HostConfig).toMatchObject({
        Privileged: false,
        ReadonlyRootfs: true,
        NetworkMode: 'none',
        CapDrop: ['ALL'],
        SecurityOpt: ['no-new-privileges'],
        LogConfig: { Type: 'none' },
      });
      expect(HostConfig.Memory).toBeGreaterThan(0);
      expect(HostConfig.PidsLimit).toBeGreaterThan(0);
      expect(Config.NetworkDisabled).toBe(true);
      expect(Mounts).toEqual([]);
    }));

  it('keeps one container for a set number of jobs, then replaces it', () =>
    withPool({ jobsPerSandbox: 3 }, async (pool) => {
      const seen = [];
      for (let job = 0; job < 4; job++) seen.push(await pool.use(async () => (await ids()).join()));
      expect(seen.map((id) => id === seen[0])).toEqual([true, true, true, false]);
    }));

  it('spreads workers that start together evenly over the cores', async () => {
    const { docker } = await findEngine(process.env);
    const { NCPU } = await docker.info();
    const workers = Math.min(2 * NCPU, 8);
    const pools = await Promise.all(Array.from({ length: workers }, () => startPool(kind)));
    const ask = shell('grep Cpus_allowed_list /proc/self/status', LOG);
    const outcomes = await Promise.all(
      pools.map((pool) => pool.use((sandbox) => sandbox.run(ask)).finally(() => pool.close())),
    );
    const cores = outcomes.map(({ log }) => log);
    const sharing = cores.map((core) => cores.filter((other) => other === core).length);
    expect(Math.max(...sharing)).toBe(Math.ceil(workers / NCPU));
  });

  it('costs a job nothing when its idle container has died', () =>
    withPool({}, async (_, run) => {
      await (await findEngine(process.env)).docker.getContainer((await ids())[0]).kill();
      await eventually(async () => expect(await ids()).toEqual([]));
      expect((await run()).ending).toEqual({ cause: 'exited', code: 0 });
    }));

  it("raises the container's memory for a command that may need more", () =>
    withPool({}, async (_, run) => {
      await run(shell('true', { limits: { ...limits, memoryBytes: 2 ** 31 } }));
      expect((await inspect()).HostConfig.Memory).toBeGreaterThan(2 ** 31);
    }));

  it('calls a kill by the backstop a memory overrun, and replaces the container', () =>
    withPool({}, async (pool, run) => {
      const [before] = await ids();
      const container = (await findEngine(process.env)).docker.getContainer(before);
      await container.update({ Memory: 2 ** 26, MemorySwap: 2 ** 26 });
      // Scratch files are in no resident set, so only the container's own limit can stop this.
      const hoard = 'for i in $(seq 100); do head -c 1000000 /dev/zero > $i; done';
      expect((await run(shell(hoard))).ending).toEqual({ cause: 'limit', limit: 'memory' });
      expect(await pool.use(ids)).not.toContain(before);
    }));
});
