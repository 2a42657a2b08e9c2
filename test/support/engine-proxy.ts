import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { findEngine } from '../../libs/sandbox/src/docker/engine.js';
import { directoryOf } from './environment.js';

/** A way to the engine that can be cut. Containers outlive the cut, as with live-restore. */
export async function engineProxy({ opened } = {}) {
  const engine = (await findEngine(process.env)).address.replace('unix://', '');
  const path = join(await directoryOf(), 'engine');
  const [clients, upstreams] = [[], []];
  const server = createServer({ allowHalfOpen: true }, (client) => {
    const upstream = connect(engine);
    for (const socket of [client, upstream]) socket.on('error', () => undefined);
    clients.push(client);
    upstreams.push(upstream);
    // Until then it takes connections and answers none, as systemd does for a starting service.
    void Promise.resolve(opened).then(() => client.pipe(upstream).pipe(client));
  });
  const restore = () => once(server.listen(path), 'listening');
  const cut = () => {
    server.close();
    for (const client of clients.splice(0)) client.unpipe().destroy();
  };
  onTestFinished(() => (cut(), upstreams.forEach((socket) => socket.destroy())));
  await restore();
  return { address: `unix://${path}`, cut, restore };
}
