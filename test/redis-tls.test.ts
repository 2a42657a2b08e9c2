import { execFileSync, spawn } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { readFile, writeFile } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { probeRedis } from '#libs/jobs';
import { readSettings } from '#libs/runtime';
import { describeIn, directoryOf } from './support/environment.js';
import { eventually } from './support/epm.js';
import { PYTHON_SUM, sumProblem } from './support/problems.js';
import { Site } from './support/site.js';

const PASSWORD = 'p@ss/w#rd%é?';

await describeIn('bubblewrap', 'a Redis with a password and TLS', (sandbox) => {
  let directory, server, port, env;
  const urlWith = (password, scheme = 'rediss') =>
    `${scheme}://:${encodeURIComponent(password)}@127.0.0.1:${port}`;
  const probe = async (changes) => probeRedis(readSettings({ ...env, ...changes }).EPM_REDIS_URL);

  beforeAll(async () => {
    directory = await directoryOf();
    const certify = (name, more = '') => {
      const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name}`;
      const words = `${request} -keyout ${name}.key -out ${name}.pem ${more}`.trim().split(' ');
      execFileSync('openssl', words, { cwd: directory, stdio: 'ignore' });
    };
    certify('ca');
    certify('redis', '-CA ca.pem -CAkey ca.key -addext subjectAltName=DNS:redis.test');

    const placeholder = createServer().listen(0, '127.0.0.1');
    await once(placeholder, 'listening');
    port = placeholder.address().port;
    await once(placeholder.close(), 'close');
    const options = {
      ...{ port: 0, bind: '127.0.0.1', save: '', requirepass: PASSWORD },
      ...{ 'tls-port': port, 'tls-cert-file': 'redis.pem', 'tls-key-file': 'redis.key' },
      ...{ 'tls-auth-clients': 'no', 'maxmemory-policy': 'allkeys-lru' },
    };
    const args = Object.entries(options).flatMap(([name, value]) => [`--${name}`, `${value}`]);
    const script = 'exec "$(command -v redis-server || command -v valkey-server)" "$@"';
    server = spawn('/bin/sh', ['-c', script, 'sh', ...args], { cwd: directory, stdio: 'ignore' });
    env = {
      EPM_REDIS_URL: urlWith(PASSWORD),
      EPM_REDIS_CA: join(directory, 'ca.pem'),
      EPM_REDIS_SERVER_NAME: 'redis.test',
    };
    await eventually(() => probe());
  });
  afterAll(() => server?.kill());

  it('carries a submission, with one warning of its eviction policy in each log', async () => {
    const site = await Site.create({ EPM_SANDBOX: sandbox, ...env });
    onTestFinished(() => site.close());
    const token = await site.addUser('ada');
    await site.addProblem(await sumProblem());
    const processes = await Promise.all([site.startGateway(), site.startWorker({}, 2)]);
    expect(await site.judge(token, 'sum.py', PYTHON_SUM)).toMatchObject({ verdict: 'AC' });
    for (const { stderr } of processes) {
      expect(stderr.match(/maxmemory-policy is allkeys-lru/g)).toHaveLength(1);
      expect(stderr).not.toMatch(/IMPORTANT|p%40ss|p@ss/);
    }
  });

  it('names what is wrong with the password or the certificate', async () => {
    const cases = [
      [{ EPM_REDIS_URL: urlWith('wrong') }, 'refuses the user name or password'],
      [{ EPM_REDIS_URL: `rediss://127.0.0.1:${port}` }, 'needs a password'],
      [{ EPM_REDIS_URL: `rediss://:50%@127.0.0.1:${port}` }, 'percent-encoded'],
      [{ EPM_REDIS_URL: `rediss://:a#b@127.0.0.1:${port}` }, 'percent-encoded'],
      [{ EPM_REDIS_CA: '' }, 'not trusted'],
      [{ EPM_REDIS_SERVER_NAME: '' }, 'for another name'],
      [{ EPM_REDIS_CA: join(directory, 'ca.key') }, 'ca.key (EPM_REDIS_CA)'],
      [{ EPM_REDIS_URL: urlWith(PASSWORD, 'redis') }, 'does not ask for TLS'],
    ];
    for (const [changes, cause] of cases) await expect(probe(changes)).rejects.toThrow(cause);
  });

  it("reads the authority's certificate however it was saved", async () => {
    const pem = await readFile(env.EPM_REDIS_CA, 'utf8');
    const windows = `\uFEFF${pem.replaceAll('\n', '\r\n')}`;
    const path = join(directory, 'saved as & such');
    for (const content of [
      windows,
      Buffer.from(windows, 'utf16le'),
      new X509Certificate(pem).raw,
    ]) {
      await writeFile(path, content);
      expect((await probe({ EPM_REDIS_CA: path })).version).toMatch(/^\d/);
    }
  });
});
