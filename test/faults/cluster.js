import { randomUUID } from 'node:crypto';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Fleet, JobQueue } from '#libs/jobs';
import { createLogger } from '#libs/runtime';
import { Store } from '#libs/store';
import { addUser, publishProblem, writeFiles } from '../support/seeding.js';
import { CLI, Service } from '../support/service.js';
import { stopping, until } from '../support/waiting.js';
import { ACCOUNTS, PROBLEM, PROBLEM_FILES } from './entries.js';
import { Engine } from './engine.js';
import { LOGS, RUN } from './home.js';
import { Disk, Host, raiseLoopback } from './machine.js';

const GATEWAY_PORTS = [8081, 8082];
/** It saves nothing, and listens on every link of the suite's namespace. */
const REDIS_FLAGS = ['--dir', RUN, '--save', '', '--bind', '0.0.0.0'];
const WORKERS = 3;
const SLOTS = 2;

/** Two gateways, three workers, Redis, a Docker engine and a data disk. */
export class Cluster {
  engine = new Engine();
  gateways = [];
  workers = [];
  /** Each account's API token. */
  tokens = new Map();
  password = randomUUID();

  async start({ sweeper, submissions }) {
    raiseLoopback();
    this.disk = new Disk(join(RUN, 'disk'), 32 + Math.ceil(submissions / 10));
    this.data = join(this.disk.path, 'data');
    this.redis = new Service('redis', {
      argv: ['redis-server', ...REDIS_FLAGS, '--requirepass', this.password],
      readyWords: 'Ready to accept connections',
      logs: LOGS,
    });
    await this.engine.open(stopping.signal);
    await this.redis.start();
    const { siteId } = await this.createSite();
    const silent = createLogger('faults', 'silent');
    this.queue = await JobQueue.connect(this.redisUrl('127.0.0.1'), siteId, silent);

    const env = {
      PATH: process.env.PATH,
      DOCKER_HOST: this.engine.address,
      EPM_DATA: this.data,
      EPM_SANDBOX: 'docker',
      EPM_SUBMIT_RATE: '0',
      EPM_SWEEPER: sweeper ? 'on' : 'off',
    };
    this.gateways = GATEWAY_PORTS.map((port, index) => this.gateway(index + 1, port, env));
    this.workers = Array.from({ length: WORKERS }, (_, index) => this.worker(index + 1, env));
    await Promise.all([...this.gateways, ...this.workers].map((service) => service.start()));
    await this.untilWhole();
  }

  /** What a worker last told Redis of itself. */
  async statusOf(worker) {
    return (await new Fleet(this.queue).list()).find(({ pid }) => pid === worker.child.pid);
  }

  /** The jobs that Redis has down as running, each with its submission's `id` and its `worker`. */
  async running() {
    const [jobs, fleet] = await Promise.all([
      this.queue.running.list(),
      new Fleet(this.queue).list(),
    ]);
    return jobs.map(({ job, stage, since, worker }) => {
      const pid = fleet.find(({ id }) => id === worker)?.pid;
      const service = this.workers.find(({ child }) => child.pid === pid);
      return { id: job.submission.id, stage, since, worker: service };
    });
  }

  async untilWhole() {
    for (const worker of this.workers) {
      await until(`${worker.name} reports that it is working`, async () => {
        const { state, isLost } = await this.statusOf(worker);
        return state === 'working' && !isLost;
      });
    }
  }

  async close() {
    this.disk?.free();
    await this.queue?.close();
    await Promise.all([...this.gateways, ...this.workers, this.redis].map((one) => one?.kill()));
    await this.engine.close();
  }

  redisUrl(address) {
    return `redis://:${this.password}@${address}:6379`;
  }

  gateway(number, port, env) {
    const service = new Service(`gateway${number}`, {
      argv: [process.execPath, CLI, 'gateway'],
      env: { ...env, EPM_PORT: String(port), EPM_REDIS_URL: this.redisUrl('127.0.0.1') },
      readyWords: 'gateway ready',
      logs: LOGS,
    });
    return Object.assign(service, { url: `http://127.0.0.1:${port}` });
  }

  worker(number, env) {
    const host = new Host(number);
    const service = new Service(`worker${number}`, {
      argv: host.around([process.execPath, CLI, 'worker', '--slots', String(SLOTS)]),
      env: { ...env, EPM_REDIS_URL: this.redisUrl(host.siteAddress) },
      readyWords: 'worker ready',
      logs: LOGS,
    });
    return Object.assign(service, { host });
  }

  async createSite() {
    await mkdir(this.data);
    const store = await Store.open(this.data);
    for (const uid of ACCOUNTS) this.tokens.set(uid, await addUser(store, uid));
    const directory = join(RUN, PROBLEM.problem);
    await writeFiles(directory, PROBLEM_FILES);
    await publishProblem(store, directory, { project: PROBLEM.project });
    return store;
  }
}
