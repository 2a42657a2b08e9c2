import type { AddressInfo } from 'node:net';
import { setFlagsFromString } from 'node:v8';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { Accounts, Mailer, Tokens, Transport } from '#libs/accounts';
import { RejudgeRunner, Rejudges } from '#libs/contests';
import { hasCode, HostFault, messageOf } from '#libs/errors';
import {
  announceSite,
  JobEvents,
  JobQueue,
  Locks,
  Sweeper,
  TerminalLink,
  TerminalQueue,
} from '#libs/jobs';
import { OwnerAlerts } from '#libs/operations';
import { Access, Actions, Blocks, PermissionEditor, Projects, Publisher } from '#libs/projects';
import {
  Closers,
  frameworkLogger,
  type Logger,
  requireRedisUrl,
  type Settings,
} from '#libs/runtime';
import type { Store } from '#libs/store';
import { Results, Submissions } from '#libs/submissions';
import { upkeepChores } from '#libs/upkeep';
import {
  FileEdits,
  Makefiles,
  Parents,
  Pulls,
  Pushes,
  Tasks,
  Terminals,
  Workspaces,
} from '#libs/workspace';
import { ApiDescription } from './api/openapi.controller.js';
import { clicsHeaders } from './clics/clics-headers.js';
import { GatewayModule } from './gateway.module.js';
import { requestLog } from './http/request-log.js';
import { securityHeaders } from './http/security-headers.js';
import { serveTerminals } from './pages/work/terminal/terminal-socket.js';
import { Site } from './site.js';
import { ASSET_PREFIX, serveAssets } from './ui/assets.js';

export interface RunningGateway {
  app: NestExpressApplication;
  url: string;
  /** Until the site has an administrator: the link that makes its visitor one. */
  setupUrl: string | null;
  close(): Promise<void>;
}

const DRAIN_MS = 5000;
/** Node's own five minutes would cut off a large test on a slow line. */
const UPLOAD_MS = 30 * 60_000;
/**
 * A proxy must be the one to close an idle connection, or a request that meets the close gets a
 * 502. Proxies keep them for one to ten minutes; Node's own 5 s suit browsers, which try again.
 */
const PROXY_IDLE_MS = 620_000;
/** Node's own 511 overflow when a class connects at once. The kernel caps it at `somaxconn`. */
const WAITING_CONNECTIONS = 8192;
/** On a large host V8 would let garbage grow to three times what is in use. */
const HEAP_GROWTH = '--heap-growing-percent=60';

export async function startGateway(
  settings: Settings,
  store: Store,
  logger: Logger,
): Promise<RunningGateway> {
  const closers = new Closers();
  try {
    const redisUrl = requireRedisUrl(settings);
    const queue = await JobQueue.connect(redisUrl, store.siteId, logger);
    closers.add(() => queue.close());
    closers.add(await announceSite(settings, store, queue));
    const jobEvents = new JobEvents(redisUrl, queue.prefix);
    closers.add(() => jobEvents.close());
    const sweeper = new Sweeper(store, queue, logger, {
      tickets: () => store.tickets.removeExpired(),
      ...upkeepChores(store, settings, logger),
    });
    if (settings.EPM_SWEEPER === 'on') sweeper.start();
    closers.add(() => sweeper.stop());
    const rejudgeRunner = new RejudgeRunner(store, queue, logger);
    rejudgeRunner.start();
    closers.add(() => rejudgeRunner.stop());

    const site = new Site(settings);
    const transport = new Transport(settings, store.admin, logger, () => site.url);
    const mailer = new Mailer(transport, store, queue, logger);
    closers.add(() => mailer.stop());
    const accounts = await Accounts.open(store, queue, settings, mailer);
    const ownerAlerts = new OwnerAlerts(store, queue, mailer, logger);
    ownerAlerts.start();
    closers.add(() => ownerAlerts.stop());
    const terminalLink = new TerminalLink(redisUrl, queue);
    closers.add(() => terminalLink.close());
    const terminalQueue = new TerminalQueue(queue);
    closers.add(() => terminalQueue.close());
    const terminals = new Terminals(store, queue, terminalQueue, terminalLink, settings);
    const locks = new Locks(queue);
    const actions = new Actions(store, locks);
    const workspaces = new Workspaces(store, actions, settings.EPM_QUOTA_MB);
    const tasks = new Tasks(store, queue, workspaces, logger, settings);
    const edits = new FileEdits(store, workspaces);
    const pulls = new Pulls(store, locks);
    const parents = new Parents(store, workspaces, pulls);
    const services = [
      ...[locks, actions, new Publisher(store, locks)],
      ...[new Projects(store, locks), new Blocks(store, locks), new PermissionEditor(store, locks)],
      ...[workspaces, terminals, edits, tasks, new Makefiles(store, tasks)],
      ...[pulls, parents, new Pushes(store, locks, { workspaces, edits, pulls, parents })],
      ...[site, store, queue, jobEvents, new Tokens(store), new Access(store)],
      ...[new Submissions(store, queue, logger, settings), new Results(store, queue)],
      new Rejudges(store, rejudgeRunner),
      ...(Object.values(accounts) as object[]),
    ];
    const app = await NestFactory.create<NestExpressApplication>(GatewayModule.around(services), {
      logger: frameworkLogger(logger),
      abortOnError: false,
      bodyParser: false,
    });
    closers.add(() => drain(app));
    app.set('trust proxy', settings.EPM_TRUST_PROXY).set('etag', false);
    app.use(requestLog(logger), securityHeaders(site.isHttps)).use(ASSET_PREFIX, serveAssets());
    app.use(clicsHeaders);
    app.get(ApiDescription).describe(app);

    const server = app.getHttpServer();
    server.requestTimeout = UPLOAD_MS;
    if (settings.EPM_TRUST_PROXY.length > 0) server.keepAliveTimeout = PROXY_IDLE_MS;
    closers.add(serveTerminals(server, terminals, logger));

    const key = await accounts.firstAdministrator.issueKey();
    const url = await listen(app, settings);
    site.url ||= url;
    // Not before, since the sender's address may come from the site's.
    mailer.start();
    setFlagsFromString(HEAP_GROWTH);
    logger.info({ url }, 'gateway ready');
    const setupUrl = key && `${site.url}/setup?key=${key}`;
    return { app, url: site.url, setupUrl, close: () => closers.close() };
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
      server.once('error', reject).listen(port, host, WAITING_CONNECTIONS, resolve),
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
