import type { IncomingMessage, Server } from 'node:http';
import type { Duplex } from 'node:stream';
import { type WebSocket, WebSocketServer } from 'ws';
import type { Logger } from '#libs/runtime';
import type { Reservation, Terminals } from '#libs/workspace';
import type { TerminalEnd } from '../contract.js';

const MAX_MESSAGE_BYTES = 64 * 1024;

function end(socket: WebSocket, reason: string): void {
  socket.send(JSON.stringify({ reason } satisfies TerminalEnd));
  socket.close();
}

async function join(terminals: Terminals, job: Reservation, socket: WebSocket): Promise<void> {
  const closed = new Promise((resolve) =>
    socket.on('error', () => undefined).once('close', resolve),
  );
  const connecting = terminals.connect(job, {
    show: (bytes) => socket.send(bytes),
    end: (reason) => end(socket, reason),
  });
  // Keys may come before the connection is whole; the promise keeps them in order.
  socket.on(
    'message',
    (keys: Buffer) =>
      void connecting.then(
        (keyboard) => keyboard.type(keys),
        () => undefined,
      ),
  );
  const keyboard = await connecting;
  await closed;
  keyboard.hangUp();
}

/**
 * Serves /terminal?key=KEY. The key, from a POST that passed every session rule, is the only way in.
 * Returns the way to close all terminals.
 */
export function serveTerminals(server: Server, terminals: Terminals, logger: Logger): () => void {
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  async function upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): Promise<void> {
    const key = /^\/terminal\?key=(\w+)$/.exec(request.url ?? '')?.[1];
    const job = key && (await terminals.claim(key));
    if (!job)
      return void stream.end(
        'HTTP/1.1 404 Not Found\r\nConnection: close\r\nContent-Length: 0\r\n\r\n',
      );
    sockets.handleUpgrade(request, stream, head, (socket) => {
      join(terminals, job, socket).catch((error: unknown) => {
        logger.warn({ err: error }, 'terminal failed');
        end(socket, 'The site failed. Try again.');
      });
    });
  }
  server.on('upgrade', (request: IncomingMessage, stream: Duplex, head: Buffer) => {
    stream.on('error', () => undefined);
    upgrade(request, stream, head).catch(() => stream.destroy());
  });
  return () => {
    for (const socket of sockets.clients) socket.terminate();
  };
}
