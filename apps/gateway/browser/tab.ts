import type { TabConfig } from '../src/pages/problem/contract.js';

/** Why a request failed, in words for the user. `reason` names a session rule, where one stopped it. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly reason = '',
  ) {
    super(message);
  }
}

const RETRY_DELAYS_MS = [500, 1500, 4000];

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Sends a page's POSTs, each with the $ID that the answer before it brought. One at a time. */
export class Tab {
  private isContinuing = false;

  private id: string;

  constructor(private readonly config: TabConfig) {
    this.id = config.sequenceId;
  }

  /** Makes the next request take the sequence back from whichever tab has it. */
  continueHere(): void {
    this.isContinuing = true;
  }

  /** Takes the session back from whichever browser has it. */
  async resumeSession(): Promise<void> {
    await fetch('/login/resume', { method: 'POST', redirect: 'manual' });
  }

  post<T>(action: string, fields: Record<string, string>): Promise<T> {
    return this.exchange(action, 'application/json', JSON.stringify(this.sequenced(fields)));
  }

  /** The file is the body, so that it streams. The time tells two uploads of one name apart. */
  upload<T>(action: string, fields: Record<string, string>, file: Blob): Promise<T> {
    const query = new URLSearchParams(this.sequenced({ ...fields, at: String(Date.now()) }));
    return this.exchange(`${action}?${query.toString()}`, 'application/octet-stream', file);
  }

  private sequenced(fields: Record<string, string>): Record<string, string> {
    const takeOver = this.isContinuing && { $CONTINUE: this.config.formKey };
    this.isContinuing = false;
    return { ...fields, $ID: this.id, $AS: this.config.identity, ...takeOver };
  }

  /** The gateway acts once on a request that it gets twice, so a lost answer is simply asked for again. */
  private async exchange<T>(action: string, type: string, body: string | Blob): Promise<T> {
    for (const delay of RETRY_DELAYS_MS) {
      const response = await this.send(action, type, body);
      // Another tab may be signing in with this browser's ticket at this very moment.
      const mayPass =
        !response ||
        // One that bears the next $ID is the gateway's own refusal, and has moved the sequence on.
        (response.status > 500 && !response.headers.has('X-EPM-ID')) ||
        (response.status === 401 && delay === RETRY_DELAYS_MS[0]);
      if (!mayPass) return this.read(response);
      await pause(delay);
    }
    return this.read(await this.send(action, type, body));
  }

  private send(action: string, type: string, body: string | Blob): Promise<Response | null> {
    const headers = { 'Content-Type': type, Accept: 'application/json' };
    return fetch(`${this.config.path}/${action}`, { method: 'POST', headers, body }).catch(
      () => null,
    );
  }

  private async read<T>(response: Response | null): Promise<T> {
    const answer = (await response?.json().catch(() => null)) as
      { type?: string; detail?: string } | null | undefined;
    if (!response || !answer) {
      throw new Failure(
        'The site does not answer. Your code is still here: check your connection, and try again.',
      );
    }
    this.id = response.headers.get('X-EPM-ID') ?? this.id;
    // The page's plain forms are in the same sequence.
    for (const field of document.querySelectorAll<HTMLInputElement>('input[name="$ID"]'))
      field.value = this.id;
    if (response.ok) return answer as T;
    const isOutdated = response.status === 403 || response.status === 409;
    const reason = /^urn:epm:(.*)/.exec(answer.type ?? '')?.[1] ?? (isOutdated ? 'outdated' : '');
    throw new Failure(answer.detail ?? 'The site failed.', reason);
  }
}
