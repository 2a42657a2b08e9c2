import { JobEvents } from '#libs/jobs';
import { jobName } from '#libs/store';
import { stopping } from '../support/waiting.js';
import { PROJECT } from './problems.js';
import { timed } from './statistics.js';
import { checkVerdicts } from './verdicts.js';

/** Hints can be lost. */
const POLL_MS = 2000;
const STANDSTILL_MS = 120_000;

export const keyOf = ({ problem, account }, id) => ({ project: PROJECT, problem, account, id });

/**
 * Submits over the API. It learns that a result exists from the workers' hints and a look at the
 * disk, since polls of the gateway would take the cores that are being measured.
 */
export class Client {
  lastNews = Date.now();

  constructor(site) {
    this.site = site;
    this.hints = new JobEvents(site.redis.url, site.queue.prefix);
  }

  /** Sends all at once, and checks their verdicts. `ms` ends when the last result has been read. */
  async judge(entries) {
    const { ms, value } = await timed(() => Promise.all(entries.map((one) => this.follow(one))));
    return { ms, results: await this.check(entries, value) };
  }

  /** Returns the submission as the API shows it once it is judged. */
  async follow(entry) {
    const body = new FormData();
    body.set('file', new File([entry.source], entry.fileName));
    const path = `projects/${PROJECT}/problems/${entry.problem}/submissions`;
    const { id } = await this.request(entry, path, { method: 'POST', body });
    await this.untilJudged(keyOf(entry, id));
    return this.request(entry, `submissions/${id}`);
  }

  /** Returns the stored results: a contestant is not shown which tests were run. */
  async check(entries, views) {
    const results = [];
    for (const [index, { id, verdict }] of views.entries()) {
      const { result } = await this.site.store.submissions.judgement(keyOf(entries[index], id));
      if (result.sandbox !== 'docker') throw new Error(`${id} was judged in ${result.sandbox}`);
      if (verdict !== undefined && verdict !== result.verdict) {
        throw new Error(`Wrong verdict: ${id} is stored as ${result.verdict}, shown as ${verdict}`);
      }
      results.push({ id, ...result });
    }
    const outcomes = results.map(({ verdict, tests, score, message }) => ({
      ...{ verdict, testsRun: tests.length },
      detail: `${score} ${message}`,
    }));
    checkVerdicts('EPM', entries, outcomes);
    return results;
  }

  async request({ account, label }, path, init) {
    const headers = { Authorization: `Bearer ${this.site.tokens.get(account)}` };
    const signal = AbortSignal.timeout(STANDSTILL_MS);
    const response = await fetch(`${this.site.url}/api/v1/${path}`, { ...init, headers, signal });
    const answer = await response.json();
    if (response.ok && (answer.state ?? 'done') === 'done') return answer;
    throw new Error(`${label} was answered with ${response.status} ${JSON.stringify(answer)}`);
  }

  async untilJudged(submission) {
    const isJudged = () => this.site.store.submissions.isJudged(submission, 1);
    let look;
    const judged = new Promise((resolve, reject) => {
      look = () => isJudged().then((is) => is && resolve(), reject);
    });
    const unwatch = this.hints.watch(jobName({ submission, judgement: 1 }), look);
    await this.patiently(judged, look).finally(unwatch);
  }

  /** Waits for a result, unless the site has died or stands still. Calls `poll` now and then. */
  async patiently(result, poll = () => undefined) {
    this.lastNews = Date.now();
    let timer;
    const despair = new Promise((_, reject) => {
      timer = setInterval(() => (this.trouble ? reject(new Error(this.trouble)) : poll()), POLL_MS);
    });
    try {
      return await Promise.race([result, despair]);
    } finally {
      this.lastNews = Date.now();
      clearInterval(timer);
    }
  }

  get trouble() {
    if (stopping.signal.aborted) return 'interrupted';
    const dead = [this.site.gateway, ...this.site.workers].find(({ isAlive }) => !isAlive);
    if (dead) return `${dead.name} has died`;
    const isStill = Date.now() - this.lastNews > STANDSTILL_MS;
    return isStill ? `no result has come for ${STANDSTILL_MS / 1000} s` : null;
  }

  close() {
    this.hints.close();
  }
}
