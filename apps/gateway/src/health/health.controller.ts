import { Controller, Get, ServiceUnavailableException } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { z } from 'zod';
import { JobQueue } from '#libs/jobs';
import { Store } from '#libs/store';
import { Answers, Refuses } from '../api/describe.js';
import { Api, Public } from '../http/route-kinds.js';

const aliveSchema = z.object({ status: z.literal('ok') });
const readySchema = aliveSchema.extend({ queue: z.enum(['up', 'down']) });

@Controller()
@Api()
export class HealthController {
  constructor(
    private readonly store: Store,
    private readonly queue: JobQueue,
  ) {}

  @Get('healthz')
  @Public()
  @ApiOperation({ summary: 'Check that the gateway runs' })
  @Answers(200, 'It runs', aliveSchema)
  alive(): z.infer<typeof aliveSchema> {
    return { status: 'ok' };
  }

  /** Redis is not a condition: without it, submissions are still stored, and judged later. */
  @Get('readyz')
  @Public()
  @ApiOperation({ summary: 'Check that a submission would be accepted' })
  @Answers(200, 'It would; while the queue is down, it waits on disk', readySchema)
  @Refuses({ 503: 'The data directory cannot be written' })
  async ready(): Promise<z.infer<typeof readySchema>> {
    await this.store.checkWritable().catch((cause: unknown) => {
      throw new ServiceUnavailableException('The data directory cannot be written.', { cause });
    });
    return { status: 'ok', queue: this.queue.connected ? 'up' : 'down' };
  }
}
