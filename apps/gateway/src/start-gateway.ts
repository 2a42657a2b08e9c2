import type { AddressInfo } from 'node:net';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import helmet from 'helmet';
import { hasCode, HostFault, messageOf } from '#libs/errors';
import { JobQueue, Sweeper } from '#libs/jobs';
import {
  Closers,
  frameworkLogger,
  type Logger,
  requireRedisUrl,
  type Settings,
} from '#libs/runtime';
import type { Store } from '#libs/store';
import { ApiDescription } from './api/openapi.controller.js';
import { GatewayModule } from './gateway.module.js';
import { requestLog } from './http/request-log.js';

export interface RunningGateway {
  url: string;
  close(): Promise<void>;
}

const DRAIN_MS = 5000;

export async function startGateway(
  settings: Settings,
  store: Store,
  logger: Logger,
): Promise<RunningGateway> {
  const closers = new Closers();
  try {
    const queue = await JobQueue.connect(requireRedisUrl(settings), store.siteId, logger);
    closers.add(() => queue.close());
    const sweeper = new Sweeper(store, queue, logger);
    sweeper.start();
    closers.add(() => sweeper.stop());

    const app = await NestFactory.create<NestExpressApplication>(
      GatewayModule.around({ settings, store, queue, logger }),
      { logger: frameworkLogger(logger), abortOnError: false, bodyParser: false },
    );
    closers.add(() => drain(app));
    app.use(requestLog(logger), helmet());
    app.get(ApiDescription).describe(app);
    const url = await listen(app, settings);
    logger.info({ url }, 'gateway ready');
    return { url: settings.EPM_URL ?? url, close: () => closers.close() };
  } catch (error) {
    await closers.close();
    throw error;
  }
}

async function listen(app: NestExpressApplication, settings: Settings): Promise<string> {
  const { EPM_HOST: host, EPM_PORT: port } = settings;
  await app.init();
  const server = app.getHttpServer();
  try {
    await new Promise<void>((resolve, reject) =>
      server.once('error', reject).listen(port, host, resolve),
    );
  } catch (cause) {
    const reason = hasCode(cause, 'EADDRINUSE') ? 'the port is in use' : messageOf(cause);
    throw new HostFault(`Cannot listen on ${host}:${port}: ${reason}. Set EPM_PORT or EPM_HOST.`, {
      cause,
    });
  }
  return `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
}

/** Requests under way may finish, but a client that stalls cannot hold the gateway up. */
async function drain(app: NestExpressApplication): Promise<void> {
  const deadline = setTimeout(() => app.getHttpServer().closeAllConnections(), DRAIN_MS);
  await app.close();
  clearTimeout(deadline);
}
