import { basename, join } from 'node:path';
import { Fleet, JobQueue, PrivateRedis } from '#libs/jobs';
import { LANGUAGES } from '#libs/judge';
import { createLogger } from '#libs/runtime';
import { Store } from '#libs/store';
import { addUser, publishProblem, writeFiles } from '../support/seeding.js';
import { CLI, Service } from '../support/service.js';
import { until } from '../support/waiting.js';
import { Client } from './client.js';
import { mapAtMost } from './host.js';
import { LoggedMail } from './logged-mail.js';
import { filesOf, PROJECT } from './problems.js';
import { range } from './statistics.js';

/** Of one width, so that no name is part of another. */
export const accountName = (index) => `student${String(index + 1).padStart(5, '0')}`;

/** The user's own settings could name a real site, or a real mail server. */
const HOST_ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith('EPM_')),
);

/** A data directory on disk and a Redis, with a gateway and workers as processes of their own. */
export class Site {
  workers = [];
  /** Each account's API token. */
  tokens = new Map();

  static async create(workshop) {
    const site = Object.assign(new Site(), { workshop, data: await workshop.folder('site') });
    site.store = await Store.open(site.data);
    site.redis = await PrivateRedis.start();
    workshop.defer(() => site.redis.stop());
    const silent = createLogger('bench', 'silent');
    site.queue = await JobQueue.connect(site.redis.url, site.store.siteId, silent);
    workshop.defer(() => site.queue.close());
    return site;
  }

  /** Returns their names. */
  addAccounts(count) {
    return mapAtMost(16, range(count).map(accountName), async (uid) => {
      this.tokens.set(uid, await addUser(this.store, uid));
      return uid;
    });
  }

  /** Returns its manifest, and the directory with its tests, for a baseline. */
  async addProblem(problem) {
    const directory = join(await this.workshop.folder('problem'), problem.name);
    await writeFiles(directory, filesOf(problem));
    const manifest = await publishProblem(this.store, directory, { project: PROJECT });
    return { directory, manifest };
  }

  /** Without `slots`, a worker has one for each core. Returns once all are idle. */
  async start({ workers = 1, slots } = {}) {
    const worker = ['worker', ...(slots ? ['--slots', String(slots)] : [])];
    this.gateway = this.service('gateway', ['gateway']);
    this.workers = range(workers).map((index) => this.service(`worker${index + 1}`, worker));
    const services = [this.gateway, ...this.workers];
    this.workshop.defer(() => Promise.all(services.map((service) => service.stop())));
    await mapAtMost(3, services, (service) => service.start());

    this.url = /"url":"([^"]+)".*gateway ready/.exec(this.gateway.output)[1];
    this.mail = new LoggedMail(this.gateway);
    this.client = new Client(this);
    this.workshop.defer(() => this.client.close());
    const fleet = await until('every worker has examined its sandbox', () => this.idleFleet());
    this.slots = fleet.reduce((sum, status) => sum + status.slots, 0);
    await this.workshop.flush();
  }

  /** A new worker starts each compiler once, to learn its version. */
  async idleFleet() {
    const fleet = await new Fleet(this.queue).list();
    const isIdle = ({ state, versions }) =>
      state === 'working' && LANGUAGES.every(({ name }) => name in versions);
    return fleet.filter(isIdle).length === this.workers.length ? fleet : null;
  }

  get env() {
    return {
      ...HOST_ENV,
      ...{ EPM_DATA: this.data, EPM_REDIS_URL: this.redis.url, EPM_PORT: '0' },
      ...{ EPM_SANDBOX: 'docker', EPM_DRAIN_SECONDS: '0' },
      // Raised and not turned off, so that each submit still pays for being counted.
      EPM_SUBMIT_RATE: '1000000',
    };
  }

  service(name, args) {
    const prefix = `${basename(this.workshop.directory)}-${basename(this.data)}`;
    return new Service(`${prefix}-${name}`, {
      ...{ argv: [process.execPath, CLI, ...args], env: this.env },
      ...{ readyWords: `${args[0]} ready`, logs: this.workshop.logs },
    });
  }
}
