import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type RequestListener, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { HostFault } from '#libs/errors';
import { engineAddresses, findEngine, firstAnswering, probe } from './engine.js';

const directory = mkdtempSync(join(tmpdir(), 'epm-engine-'));
afterAll(() => rmSync(directory, { recursive: true }));
let sockets = 0;

async function serve(listener: RequestListener, transport = 'unix'): Promise<string> {
  const server = createServer(listener);
  onTestFinished(() => server.close().closeAllConnections());
  const path = join(directory, `${sockets++}.sock`);
  await once(
    server.listen(transport === 'unix' ? { path } : { host: '127.0.0.1', port: 0 }),
    'listening',
  );
  if (transport === 'unix') return `unix://${path}`;
  return `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** An engine that answers every other request with its path. */
function engine(ApiVersion = '1.41', MinAPIVersion = '1.12'): RequestListener {
  return ({ url }, response) => {
    const version = { Version: '9.9', ApiVersion, MinAPIVersion };
    response.end(JSON.stringify(url === '/version' ? version : { url }));
  };
}

test('looks only at DOCKER_HOST if it is set, and else at the private engine last', () => {
  expect(engineAddresses({ DOCKER_HOST: 'unix:///a' })).toEqual(['unix:///a']);
  expect(engineAddresses({ XDG_RUNTIME_DIR: '/run/user/7' })).toEqual([
    'unix:///var/run/docker.sock',
    'unix:///run/user/7/docker.sock',
    'unix:///run/epm/docker.sock',
  ]);
});

test.each(['unix', 'tcp'])(
  'finds an engine over %s, with no socket time-out',
  async (transport) => {
    const address = await serve(engine(), transport);
    const found = await findEngine({ DOCKER_HOST: address, DOCKER_CLIENT_TIMEOUT: '5' });
    expect(found).toMatchObject({ address, version: '9.9' });
    expect(found?.docker.modem).toHaveProperty('timeout', undefined);
  },
);

test.each([
  ['1.12', '1.41', '/v1.41/info'],
  ['1.24', '1.52', '/v1.44/info'],
  ['1.50', '1.60', '/v1.50/info'],
])('asks an engine of API %s to %s for %s', async (oldest, newest, url) => {
  const found = await findEngine({ DOCKER_HOST: await serve(engine(newest, oldest)) });
  expect(await found?.docker.info()).toEqual({ url });
});

test('takes the first that answers, past one absent, one hung and one not Docker', async () => {
  const addresses = [
    `unix://${directory}/absent.sock`,
    await serve(() => undefined),
    await serve((_request, response) => response.end('<html>')),
    await serve(engine()),
    await serve(engine()),
  ];
  expect((await firstAnswering(addresses))?.address).toBe(addresses[3]);
});

test('says why an address gave no engine', async () => {
  const podman = { Version: '5.4.2', ApiVersion: '1.41', Components: [{ Name: 'Podman Engine' }] };
  const states = {
    [`unix://${directory}/absent.sock`]: 'absent',
    [await serve(() => undefined)]: 'starting',
    [await serve(({ socket }) => socket.destroy())]: 'starting',
    [await serve((_request, response) => response.writeHead(503).end())]: 'starting',
    [await serve((_request, response) => response.end(JSON.stringify(podman)))]: 'podman',
  };
  expect(await probe(Object.keys(states), {}, 4000)).toEqual(
    Object.entries(states).map(([address, state]) => ({ address, state })),
  );
});

test('finds nothing where DOCKER_HOST names no engine', async () => {
  expect(await findEngine({ DOCKER_HOST: `unix://${directory}/absent.sock` })).toBeNull();
});

test('does not fall back to plain HTTP when TLS is asked for', async () => {
  const DOCKER_HOST = await serve(engine(), 'tcp');
  expect(await findEngine({ DOCKER_HOST, DOCKER_TLS_VERIFY: '1' })).toBeNull();
});

test('names a malformed address or a missing certificate', async () => {
  await expect(findEngine({ DOCKER_HOST: 'fd://' })).rejects.toThrow(HostFault);
  const DOCKER_HOST = await serve(engine(), 'tcp');
  await expect(
    findEngine({ DOCKER_HOST, DOCKER_TLS_VERIFY: '1', DOCKER_CERT_PATH: directory }),
  ).rejects.toThrow(join(directory, 'ca.pem'));
});
