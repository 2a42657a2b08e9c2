import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { Injectable } from '@nestjs/common';
import type { Entered } from '#libs/contests';
import { JobQueue } from '#libs/jobs';
import type { Roster } from '#libs/rosters';

const DRAFT_SECONDS = 3600;

export interface RosterDraft {
  source: string;
  roster: Roster;
  /** What was pasted, to be mended. */
  text?: string;
}

/** The list that each owner is previewing, where every gateway finds it. */
@Injectable()
export class RosterDrafts {
  constructor(private readonly queue: JobQueue) {}

  async keep(entered: Entered, draft: RosterDraft): Promise<void> {
    const packed = await promisify(gzip)(JSON.stringify(draft), { level: 1 });
    await this.queue.redis.set(this.keyOf(entered), packed, 'EX', DRAFT_SECONDS);
  }

  async find(entered: Entered): Promise<RosterDraft | null> {
    const packed = await this.queue.redis.getBuffer(this.keyOf(entered));
    return packed && (JSON.parse((await promisify(gunzip)(packed)).toString()) as RosterDraft);
  }

  async discard(entered: Entered): Promise<void> {
    await this.queue.redis.del(this.keyOf(entered));
  }

  private keyOf({ project, actor }: Entered): string {
    return `${this.queue.prefix}:roster:${project}:${actor.account}:${actor.user}`;
  }
}
