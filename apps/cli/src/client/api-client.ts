import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { HostFault, messageOf, Refusal } from '#libs/errors';
import type { SubmissionView } from '#libs/submissions';
import { showStatus } from '../terminal/output.js';
import type { Login } from './saved-login.js';

export interface RemoteProblem {
  project: string;
  problem: string;
}

const REQUEST_TIMEOUT_MS = 30_000;
const RETRY_DELAY_MS = 1000;
/** A submit may ride out a short break; an accepted one is worth waiting for through a restart. */
const TRIES = { once: 1, submit: 3, poll: 120 };

export class ApiClient {
  constructor(private readonly login: Login) {
    if (!/^[\x21-\x7e]+$/.test(login.token)) {
      throw new Refusal('invalid', 'That is not an API token. "epm token UID" prints one.');
    }
  }

  account(): Promise<{ account: string }> {
    return this.call('/account', TRIES.once);
  }

  problemsNamed(name: string): Promise<RemoteProblem[]> {
    return this.call(`/problems?name=${encodeURIComponent(name)}`, TRIES.once);
  }

  /** The idempotency key makes it safe to send again when an answer is lost. */
  submit(target: RemoteProblem, file: File, run?: string): Promise<{ id: string }> {
    const body = new FormData();
    if (run) body.set('run', run);
    body.set('file', file);
    const [project, problem] = [
      encodeURIComponent(target.project),
      encodeURIComponent(target.problem),
    ];
    return this.call(`/projects/${project}/problems/${problem}/submissions`, TRIES.submit, {
      method: 'POST',
      body,
      headers: { 'Idempotency-Key': randomUUID() },
    });
  }

  submission(id: string): Promise<SubmissionView> {
    return this.call(`/submissions/${encodeURIComponent(id)}`, TRIES.poll);
  }

  private async call<T>(
    path: string,
    tries: number,
    init: { method?: string; body?: FormData; headers?: Record<string, string> } = {},
  ): Promise<T> {
    const { url, token } = this.login;
    try {
      const response = await fetch(`${url}/api/v1${path}`, {
        ...init,
        headers: { ...init.headers, Authorization: `Bearer ${token}` },
        signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS),
      });
      const body: unknown = await response.json().catch(() => undefined);
      if (response.ok && body !== undefined) return body as T;
      const detail =
        z.object({ detail: z.string() }).safeParse(body).data?.detail ??
        `${url} answered with status ${response.status}, and not as an EPM site does.`;
      // A busy site says when to come back, and is not asked again before.
      const isFinal = response.status < 500 || response.headers.has('Retry-After');
      throw response.status >= 400 && isFinal
        ? new Refusal(response.status < 500 ? 'invalid' : 'unavailable', detail)
        : new HostFault(detail);
    } catch (error) {
      if (error instanceof Refusal) throw error;
      const reason = messageOf((error instanceof Error && error.cause) || error);
      const fault =
        error instanceof HostFault ? error : new HostFault(`Cannot reach ${url}: ${reason}.`);
      if (tries <= 1) throw fault;
      showStatus(`${fault.message} Trying again.`);
      await sleep(RETRY_DELAY_MS);
      return this.call(path, tries - 1, init);
    }
  }
}
