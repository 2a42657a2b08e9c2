import type { Server, ServerResponse } from 'node:http';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { Request } from 'express';
import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';

/** Of this one gateway. */
@Injectable()
export class ProcessMetrics implements OnModuleInit {
  readonly registry = new Registry();
  private readonly open = new Gauge({
    name: 'epm_http_open_requests',
    help: 'Requests under way, event streams included',
    registers: [this.registry],
  });
  private readonly seconds = new Histogram({
    name: 'epm_http_request_seconds',
    help: 'Time to answer a request, event streams left out',
    labelNames: ['method', 'route', 'status'],
    buckets: [0.005, 0.025, 0.1, 0.25, 1, 2.5, 10],
    registers: [this.registry],
  });

  constructor(private readonly host: HttpAdapterHost) {}

  onModuleInit(): void {
    collectDefaultMetrics({ register: this.registry });
    const server = this.host.httpAdapter.getHttpServer() as Server;
    server.prependListener('request', (request, response) =>
      this.watch(request as Request, response),
    );
  }

  /** Labelled by the route's pattern, so that no caller can make up new series, or put a name into one. */
  private watch(request: Request, response: ServerResponse): void {
    const end = this.seconds.startTimer();
    this.open.inc();
    response.once('close', () => {
      this.open.dec();
      if (
        !response.writableFinished ||
        String(response.getHeader('Content-Type')).includes('event-stream')
      )
        return;
      const route = (request.route as { path: string } | undefined)?.path;
      end({
        method: route ? request.method : 'other',
        route: route ?? 'other',
        status: response.statusCode,
      });
    });
  }
}
