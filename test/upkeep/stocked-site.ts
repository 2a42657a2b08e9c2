import { cpSync, lstatSync, readFileSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Tokens, Users } from '#libs/accounts';
import { History } from '#libs/history';
import { formatTime, randomId, sha256 } from '#libs/names';
import { Store } from '#libs/store';
import { directoryOf } from '../support/environment.js';
import { School } from '../support/school.js';

export const DAY_MS = 24 * 3600_000;
export const WORK = { project: 'course', problem: 'sum', account: 'ada' };
export const daysAgo = (days) => formatTime(new Date(Date.now() - days * DAY_MS), 'millisecond');

/** Every path beneath a directory, with a file's hash. */
export async function listing(root) {
  const found = {};
  for (const path of (await readdir(root, { recursive: true })).sort()) {
    if (!lstatSync(join(root, path)).isFile()) found[path] = 'directory';
    // To read an entry of the cache is to use it.
    else
      found[path] = path.startsWith('cache/') ? 'cached' : sha256(readFileSync(join(root, path)));
  }
  return found;
}

/** A data directory that is filled as gateways and workers fill one, but without them. */
export class StockedSite extends School {
  static async create() {
    const { store, data } = await School.create();
    const site = new StockedSite(store, data);
    await site.add('course', ['sum']);
    await site.addUser('ada');
    await new Tokens(store).issue('ada');
    await store.admin.secret();
    return site;
  }

  static async at(data) {
    return new StockedSite(await Store.open(data), data);
  }

  async clone() {
    const data = await directoryOf({}, 'data');
    cpSync(this.data, data, { recursive: true });
    return StockedSite.at(data);
  }

  path(...parts) {
    return join(this.data, ...parts);
  }

  addUser(uid) {
    return new Users(this.store).add({
      uid,
      email: `${uid}@example.edu`.toLowerCase(),
      admin: false,
    });
  }

  /** A job, and the steps that record it and its submission, in the order in which a submit takes them. */
  prepare({ kind = 'submit', age = 0, version = 1, ...more } = {}) {
    const { store } = this;
    const key = { ...WORK, id: randomId(), ...more };
    const receivedAt = daysAgo(age);
    const job = {
      kind,
      submission: key,
      judgement: 1,
      version,
      class: 'normal',
      createdAt: receivedAt,
      requestId: 'r',
      attempts: 0,
    };
    const record = {
      ...key,
      user: key.account,
      receivedAt,
      fileName: 'sum.py',
      language: 'python',
      run: null,
    };
    const steps = [
      () => kind === 'submit' && store.submissionIndex.claim(key),
      () => store.jobs.add(job),
      () => store.of(kind).add(record, Buffer.from(`# ${key.id}\n`)),
    ];
    return { job, steps };
  }

  async submit(options) {
    const { job, steps } = this.prepare(options);
    for (const step of steps) await step();
    return job;
  }

  /** `verdicts` are by test. The judgement is as old as its job. */
  async judge(job, verdicts = { '00-000-sum': 'AC' }) {
    const tests = Object.entries(verdicts).map(([name, verdict]) => ({
      name,
      verdict,
      sample: true,
      score: verdict,
      cpuMs: 1,
      wallMs: 1,
      memoryKb: 1,
    }));
    const failed = tests.find(({ verdict }) => verdict !== 'AC');
    const result = {
      verdict: failed?.verdict ?? 'AC',
      score: '',
      firstFailed: failed?.name ?? null,
      message: '',
      sandbox: 'none',
      tests,
    };
    await this.store.of(job.kind).addJudgement(job.submission, job.judgement, async (draft) => {
      for (const { name } of tests) {
        for (const ending of ['sout', 'serr', 'sin', 'score'])
          await draft.write(`${name}.${ending}`, `${ending}\n`);
        await draft.duplicate(`${name}.sout`, `${name}.fout`);
      }
      await draft.write('submit-sum.rout', 'rout\n');
      const judgement = { version: job.version, judgedAt: job.createdAt, worker: 'w', result };
      return { judgement, durable: [] };
    });
    await this.store.jobs.remove(job);
    return job;
  }

  async judged(options, verdicts) {
    return this.judge(await this.submit(options), verdicts);
  }

  history(key = WORK) {
    return new History(this.store.workspaces.historyPath(key));
  }

  async upload(name, text, key = WORK) {
    await this.store.workspaces.write(key, name, text);
    const content = this.store.workspaces.stream(key, name);
    return this.history(key).commit({ name, content, author: 'ada', subject: name });
  }
}

export const placeOf = ({ submission }) =>
  `solutions/course/sum/${submission.account}/${submission.id}`;
export const indexOf = ({ submission: { id } }) => `solutions/+ids+/${id.slice(0, 2)}/${id}`;
