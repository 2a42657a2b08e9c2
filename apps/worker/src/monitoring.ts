import { timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { HostFault, messageOf } from '#libs/errors';
import { sha256 } from '#libs/names';
import type { Settings } from '#libs/runtime';
import type { FleetMember } from './fleet-member.js';
import { collectMetrics } from './metrics.js';
import type { WorkerService } from './worker.service.js';

type Answer = [status: number, headers: Record<string, string>, body: string];

function json(status: number, body: object, headers = {}): Answer {
  return [status, { 'Content-Type': 'application/json', ...headers }, JSON.stringify(body)];
}

function bears({ headers }: IncomingMessage, token: string): boolean {
  const given = /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1] ?? '';
  return timingSafeEqual(Buffer.from(sha256(given)), Buffer.from(sha256(token)));
}

/** Serves /metrics, /healthz and /readyz. */
export async function serveMonitoring(
  { EPM_HOST: host, EPM_WORKER_PORT: port, EPM_METRICS_TOKEN: token }: Settings,
  service: WorkerService,
  member: FleetMember,
): Promise<{ url: string; close(): void }> {
  const registry = collectMetrics(service, member);

  async function answer(request: IncomingMessage): Promise<Answer> {
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return json(405, { error: 'Only GET is served.' }, { Allow: 'GET, HEAD' });
    switch (request.url?.split('?')[0]) {
      // A restart mends no engine or disk, so an ailing worker is alive too.
      case '/healthz':
        return json(200, { status: 'ok' });
      // Open to all, so it leaves out the fault, which names paths and sites.
      case '/readyz': {
        const [{ state }, queue] = [member.report, member.isConnected ? 'up' : 'down'];
        return json(state === 'working' && queue === 'up' ? 200 : 503, { state, queue });
      }
      case '/metrics':
        if (!token || bears(request, token))
          return [200, { 'Content-Type': registry.contentType }, await registry.metrics()];
        return json(
          401,
          { error: 'Send EPM_METRICS_TOKEN as a bearer token.' },
          { 'WWW-Authenticate': 'Bearer' },
        );
      default:
        return json(404, { error: 'A worker serves /metrics, /healthz and /readyz.' });
    }
  }

  const server = createServer((request, response) => {
    answer(request).then(
      ([status, headers, body]) => response.writeHead(status, headers).end(body),
      () => response.writeHead(500).end(),
    );
  });
  await once(server.listen(port, host), 'listening').catch((cause: unknown) => {
    throw new HostFault(
      `Cannot serve metrics (${messageOf(cause)}). Set EPM_WORKER_PORT or EPM_HOST.`,
      { cause },
    );
  });
  const bound = (server.address() as AddressInfo).port;
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${bound}`,
    close: () => server.close().closeAllConnections(),
  };
}
