import { Controller, Get, Header, HttpCode, Param, Post } from '@nestjs/common';
import { ApiBearerAuth, ApiOperation, ApiParam } from '@nestjs/swagger';
import { z } from 'zod';
import type { Actor } from '#libs/accounts';
import { Monitor, QueueControl, type Status, statusSchema } from '#libs/operations';
import { Answers, NO_TOKEN, Refuses } from './describe.js';
import { AdminOnly, Api, Caller } from '../http/route-kinds.js';

const pausedSchema = z.object({ paused: z.boolean() });
const askedSchema = z.object({ workers: z.array(z.string()) });
type Paused = z.infer<typeof pausedSchema>;
type Asked = z.infer<typeof askedSchema>;

const NO_ADMIN = { ...NO_TOKEN, 404: "The token is not an administrator's" };
const NO_CHANGE = { ...NO_ADMIN, 503: 'Redis does not answer' };
const NO_WORKER = { ...NO_CHANGE, 400: 'No worker has that ID or host name' };
const WORKER = {
  name: 'worker',
  description: "A worker's ID, or a host name for all on that host",
};

/** What `epm status`, `drain`, `pause` and `resume` call. */
@Controller('api/v1')
@Api()
@AdminOnly()
@ApiBearerAuth()
export class OperationsController {
  constructor(
    private readonly monitor: Monitor,
    private readonly control: QueueControl,
  ) {}

  @Get('status')
  @Header('Cache-Control', 'no-store')
  @ApiOperation({ summary: 'Read the state of the queue, the workers and the failed jobs' })
  @Answers(200, 'The state, at most two seconds old', statusSchema)
  @Refuses(NO_ADMIN)
  status(@Caller() actor: Actor): Promise<Status> {
    return this.monitor.status(actor);
  }

  @Post('queue/pause')
  @HttpCode(200)
  @ApiOperation({ summary: 'Let no more jobs start' })
  @Answers(200, 'The queue is paused', pausedSchema)
  @Refuses(NO_CHANGE)
  async pause(@Caller() actor: Actor): Promise<Paused> {
    await this.control.setPaused(actor, true);
    return { paused: true };
  }

  @Post('queue/resume')
  @HttpCode(200)
  @ApiOperation({ summary: 'Let jobs start again' })
  @Answers(200, 'The queue runs', pausedSchema)
  @Refuses(NO_CHANGE)
  async resume(@Caller() actor: Actor): Promise<Paused> {
    await this.control.setPaused(actor, false);
    return { paused: false };
  }

  @Post('workers/:worker/drain')
  @HttpCode(200)
  @ApiOperation({ summary: 'Ask a worker to finish its jobs and take no more' })
  @ApiParam(WORKER)
  @Answers(200, 'The IDs of the workers asked', askedSchema)
  @Refuses(NO_WORKER)
  async drain(@Caller() actor: Actor, @Param('worker') worker: string): Promise<Asked> {
    return { workers: await this.control.setDraining(actor, worker, true) };
  }

  @Post('workers/:worker/resume')
  @HttpCode(200)
  @ApiOperation({ summary: 'Ask a drained worker to take jobs again' })
  @ApiParam(WORKER)
  @Answers(200, 'The IDs of the workers asked', askedSchema)
  @Refuses(NO_WORKER)
  async resumeWorker(@Caller() actor: Actor, @Param('worker') worker: string): Promise<Asked> {
    return { workers: await this.control.setDraining(actor, worker, false) };
  }
}
