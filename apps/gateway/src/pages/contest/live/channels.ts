import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import type { Response } from 'express';
import { Boards, pagesOf } from '#libs/contests';
import type { Name } from '#libs/names';
import { Store } from '#libs/store';
import { Channel, type Subscription } from './channel.js';
import { Outlet } from './outlet.js';

const POLL_MS = 500;

/** Polls each contest that is watched, once for all of its viewers, and only while it has any. */
@Injectable()
export class Channels implements OnModuleDestroy {
  private readonly channels = new Map<Name, Channel>();

  constructor(
    private readonly store: Store,
    private readonly boards: Boards,
  ) {}

  join(response: Response, subscription: Subscription): void {
    const { plan, board } = subscription;
    const { project } = plan;
    const known = this.channels.get(project);
    const channel = known ?? new Channel(project, this.store, this.boards);
    channel.viewers.add({
      ...subscription,
      board: board && { ...board, page: Math.min(board.page, pagesOf(plan.solvers().length)) },
      outlet: new Outlet(response),
      digest: response.req.get('Last-Event-ID') ?? '',
      isNew: true,
    });
    if (known) return;
    this.channels.set(project, channel);
    const { log } = response.req;
    this.poll(project, channel).catch((error: unknown) => {
      log.error({ err: error, project }, 'contest stream failed');
    });
  }

  /** Browsers then turn to another gateway at once. */
  onModuleDestroy(): void {
    for (const channel of this.channels.values()) channel.close();
  }

  private async poll(project: Name, channel: Channel): Promise<void> {
    try {
      while (channel.viewers.size > 0) {
        await channel.look();
        await sleep(POLL_MS, undefined, { ref: false });
      }
    } finally {
      this.channels.delete(project);
      channel.close();
    }
  }
}
