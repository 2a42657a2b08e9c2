import { Injectable } from '@nestjs/common';
import type { Response } from 'express';
import { JobQueue } from '#libs/jobs';
import { randomId, sha256 } from '#libs/names';
import type { Notice } from '../ui/reply.js';
import { Cookies } from './cookies.js';

const NOTICE_SECONDS = 60;

/** Carries a message across a redirect, to be shown once. */
@Injectable()
export class Notices {
  /** For a page that is shown by the very request that left the notice. */
  private readonly justLeft = new WeakMap<Response, string>();

  constructor(
    private readonly queue: JobQueue,
    private readonly cookies: Cookies,
  ) {}

  async leave(response: Response, notice: Notice): Promise<void> {
    const id = randomId();
    await this.queue.redis.set(this.keyOf(id), JSON.stringify(notice), 'EX', NOTICE_SECONDS);
    this.cookies.set(response, 'notice', id);
    this.justLeft.set(response, id);
  }

  async take(response: Response): Promise<Notice | undefined> {
    const id = this.justLeft.get(response) ?? this.cookies.get(response.req, 'notice');
    if (!id) return undefined;
    this.cookies.clear(response, 'notice');
    const { redis } = this.queue;
    const [text] = await Promise.all([redis.get(this.keyOf(id)), redis.del(this.keyOf(id))]);
    return text ? (JSON.parse(text) as Notice) : undefined;
  }

  private keyOf(id: string): string {
    return `${this.queue.prefix}:notice:${sha256(id)}`;
  }
}
