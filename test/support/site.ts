import { join } from 'node:path';
import { expect } from 'vitest';
import { PrivateRedis } from '#libs/jobs';
import { Store } from '#libs/store';
import { directoryOf } from './environment.js';
import { eventually } from './epm.js';
import { Mailbox } from './mailbox.js';
import { launchRole } from './roles.js';
import { addUser, publishProblem } from './seeding.js';

/** A data directory and a real Redis, with gateways and workers as processes of their own. */
export class Site {
  processes = [];

  static async create(env = {}, data) {
    const site = new Site();
    site.data = data ?? (await directoryOf({}, 'data'));
    site.store = await Store.open(site.data);
    site.redis = await PrivateRedis.start();
    site.env = {
      EPM_DATA: site.data,
      EPM_REDIS_URL: site.redis.url,
      EPM_PORT: '0',
      EPM_SUBMIT_RATE: '0',
      ...env,
    };
    return site;
  }

  /** Sends this site's mail through a real SMTP server. */
  async startMail() {
    this.mail = await Mailbox.start();
    this.env.EPM_SMTP_URL = this.mail.url;
  }

  async start(role, args, env, options) {
    const run = launchRole(role, args, { ...this.env, ...env }, options);
    this.processes.push(run);
    return Object.assign(run, { url: (await run.logged(`${role} ready`)).url });
  }

  async startGateway(env) {
    const gateway = await this.start('gateway', [], env);
    this.url ??= gateway.url;
    return gateway;
  }

  startWorker(env, slots = 1) {
    return this.start('worker', ['--slots', String(slots)], env);
  }

  /** In a new process, with nothing in its memory, and with `env` in /proc. */
  startFreshWorker(env) {
    return this.start('worker', ['--slots', '1'], env, { isFresh: true });
  }

  /** Returns the new user's API token. */
  addUser(uid, admin) {
    return addUser(this.store, uid, admin);
  }

  async addProblem(directory, options) {
    await publishProblem(this.store, directory, options);
  }

  get(path, token, url = this.url) {
    return fetch(url + path, { headers: token ? { Authorization: `Bearer ${token}` } : {} });
  }

  post(token, fileName, source, options = {}) {
    const { project = 'course', problem = 'sum', run, key, url = this.url } = options;
    const body = new FormData();
    body.set('file', new File([source], fileName));
    if (run) body.set('run', run);
    const headers = { Authorization: `Bearer ${token}`, ...(key && { 'Idempotency-Key': key }) };
    const path = `/api/v1/projects/${project}/problems/${problem}/submissions`;
    return fetch(url + path, { method: 'POST', body, headers });
  }

  async submit(...args) {
    const response = await this.post(...args);
    const body = await response.json();
    expect(response.status, JSON.stringify(body)).toBe(202);
    return body.id;
  }

  async view(token, id) {
    return (await this.get(`/api/v1/submissions/${id}`, token)).json();
  }

  until(token, id, expected) {
    return eventually(async () => {
      const view = await this.view(token, id);
      expect(view).toMatchObject(expected);
      return view;
    });
  }

  result(token, id) {
    return this.until(token, id, { state: 'done' });
  }

  async judge(token, ...args) {
    return this.result(token, await this.submit(token, ...args));
  }

  pathOf(account, id, ...rest) {
    return join(this.data, 'solutions', 'course', 'sum', account, id, ...rest);
  }

  async close() {
    await Promise.all(this.processes.map((run) => run.release()));
    await this.redis.stop();
    await this.mail?.close();
  }
}
