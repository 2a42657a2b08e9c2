import { pause, stopping } from '../support/waiting.js';
import { PROBLEM } from './entries.js';

const PATH = `/api/v1/projects/${PROBLEM.project}/problems/${PROBLEM.problem}/submissions`;
const ANSWER_MS = 20_000;
const RETRY_MS = 250;
const MOST_TRIES = 240;
/** One acknowledgement in this many is taken for lost, and its submission is sent again. */
const REPEAT_EVERY = 4;

/** Submits as a careful client does: under one Idempotency-Key, at each gateway in turn. */
export class Client {
  /** Requests that got no answer, and those that got 503. */
  unanswered = 0;
  refused = 0;

  constructor({ gateways, tokens }) {
    Object.assign(this, { gateways, tokens });
  }

  /** One request. Returns its status, or null where no answer came. */
  async post(entry, turn) {
    const body = new FormData();
    body.set('file', new File([entry.source], entry.fileName));
    const token = this.tokens.get(entry.account);
    const request = {
      method: 'POST',
      headers: { Authorization: `Bearer ${token}`, 'Idempotency-Key': entry.key },
      body,
      signal: AbortSignal.timeout(ANSWER_MS),
    };
    const answer = await fetch(this.gateways[turn % this.gateways.length].url + PATH, request)
      .then(async (response) => ({ status: response.status, ...(await response.json()) }))
      .catch(() => null);
    stopping.signal.throwIfAborted();

    if (!answer) this.unanswered++;
    else if (answer.status === 503) this.refused++;
    else if (answer.status === 202) entry.ids.push(answer.id);
    else throw new Error(`${entry.key} was answered with ${answer.status}: ${answer.detail}`);
    return answer?.status ?? null;
  }

  /** Returns once all are acknowledged. Without `first`, they start at different gateways. */
  async send(entries, first) {
    await Promise.all(entries.map((entry) => this.insist(entry, first ?? entry.serial)));
  }

  async insist(entry, first) {
    const wanted = entry.serial % REPEAT_EVERY === 0 ? 2 : 1;
    for (let tries = 0; entry.ids.length < wanted; tries++) {
      if (tries === MOST_TRIES) throw new Error(`no gateway would take ${entry.key}`);
      if ((await this.post(entry, first + tries)) !== 202) await pause(RETRY_MS);
    }
  }
}
