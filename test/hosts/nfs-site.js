import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { Store } from '#libs/store';
import { ACCOUNTS, PROBLEM, PROBLEM_FILES } from '../faults/entries.js';
import { beginCourse, sittingWith } from '../support/plans.js';
import { addUser, publishProblem, writeFiles } from '../support/seeding.js';
import { until } from '../support/waiting.js';
import { newDataDisk } from './disks.js';
import { Guest } from './guest.js';
import { HOME, LOGS } from './home.js';

const GUIDE = readFileSync(new URL('../../docs/deploying.md', import.meta.url), 'utf8');
const [EXPORTS_LINE] = /^\/srv\/epm +192\.0\.2\.0\/24\(.*\)$/m.exec(GUIDE);
const [, MOUNT_OPTIONS] = /^192\.0\.2\.10:\/srv\/epm +\S+ +nfs4 +(\S+)/m.exec(GUIDE);

const SETTINGS =
  'EPM_DATA=/mnt EPM_REDIS_URL=redis://192.0.2.10 EPM_HOST=0.0.0.0 EPM_SANDBOX=docker ' +
  'EPM_SUBMIT_RATE=0 EPM_ENGINE_WAIT_SECONDS=600';

export const TEACHER = 'grace';
export const PATIENCE_MS = 10 * 60_000;

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** The guests share a link of datagrams on loopback, which outlasts a reset of either. */
function networkOf(number, ownPort, otherPort) {
  const link = `udp=127.0.0.1:${otherPort},localaddr=127.0.0.1:${ownPort}`;
  return [
    ...['-nic', `socket,model=virtio-net-pci,mac=52:54:00:00:00:0${number},${link}`],
    ...['-nic', `user,model=virtio-net-pci,restrict=on,hostfwd=tcp:127.0.0.1:${ownPort}-:8080`],
  ];
}

function logOf(guest, role) {
  const path = join(LOGS, `${guest.name}-${role}.log`);
  return existsSync(path) ? readFileSync(path, 'utf8') : '';
}

/**
 * Two guests, each an NFS client with a gateway. `server` also has the NFS server and Redis, and
 * `judge` has the worker and its engine.
 */
export class NfsSite {
  tokens = new Map();

  async start() {
    const [dataDisk, first, second] = [await this.seed(), await freePort(), await freePort()];
    this.server = new Guest('nfs-server', { dataDisk, network: networkOf(1, first, second) });
    this.judge = new Guest('nfs-judge', { network: networkOf(2, second, first) });
    this.gateways = [first, second].map((port) => ({ url: `http://127.0.0.1:${port}` }));
    await Promise.all([this.bootServer(), this.bootJudge()]);
  }

  async bootServer() {
    const { server } = this;
    await server.boot();
    await server.run(`set -e; join_network 192.0.2.10; prepare_nfs_server '${EXPORTS_LINE}'`);
    await server.run('set -e; start_nfs_server');
    await server.run("start redis redis-server --save '' --protected-mode no");
    await this.mount(server);
    await this.startRole(server, 'gateway');
  }

  async bootJudge() {
    const { judge } = this;
    await judge.boot();
    await judge.run('set -e; join_network 192.0.2.11; usermod --append --groups docker epm');
    await this.mount(judge);
    await this.startRole(judge, 'gateway');
    // As at a slow boot, the engine starts only once the worker has found none.
    await this.startRole(judge, 'worker', async () => {
      await until(
        'the worker waits',
        () => logOf(judge, 'worker').includes('Waiting'),
        PATIENCE_MS,
      );
      await judge.run('start_engine');
    });
  }

  mount(guest) {
    const mount = `mount -t nfs4 -o ${MOUNT_OPTIONS} 192.0.2.10:/srv/epm /mnt`;
    return guest.run(`until ${mount}; do sleep 1; done`);
  }

  async startRole(guest, role, meanwhile) {
    const starts = () => logOf(guest, role).split(`${role} ready`).length;
    const earlier = starts();
    await guest.run(`start ${role} as_user env ${SETTINGS} $epm ${role}`);
    await meanwhile?.();
    await until(`the ${role} of ${guest.name} is ready`, () => starts() > earlier, PATIENCE_MS);
  }

  /** The newest confirmation number that the first gateway has logged for an address. */
  mail = {
    numberFor: (email) =>
      [...logOf(this.server, 'gateway').matchAll(/Mail to ([^,]+),.*: (\d{8}) /g)]
        .filter(([, to]) => to === email)
        .at(-1)[2],
  };

  /** The data as the server's own disk has it, in a directory of this host. */
  async copyData() {
    // tar will not wait for a client to give a file's delegation back, but cp will.
    await this.server.run('cp -r /srv/epm /tmp && tar -C /tmp -cf /logs/data.tar epm');
    execFileSync('tar', ['-C', LOGS, '-xf', join(LOGS, 'data.tar')]);
    return join(LOGS, 'epm');
  }

  async close() {
    await Promise.all([this.server?.cutPower(), this.judge?.cutPower()]);
  }

  async seed() {
    const seed = join(HOME, 'seed');
    rmSync(seed, { recursive: true, force: true });
    mkdirSync(join(seed, 'epm'), { recursive: true, mode: 0o755 });
    const store = await Store.open(join(seed, 'epm'));
    for (const uid of ACCOUNTS) this.tokens.set(uid, await addUser(store, uid));
    this.tokens.set(TEACHER, await addUser(store, TEACHER, true));
    await writeFiles(join(seed, PROBLEM.problem), PROBLEM_FILES);
    await publishProblem(store, join(seed, PROBLEM.problem), { project: PROBLEM.project });
    const sittings = [sittingWith('homework', [PROBLEM.problem])];
    await beginCourse(store, PROBLEM.project, { people: ACCOUNTS, sittings });
    execFileSync('chown', ['-R', '10001:10001', join(seed, 'epm')]);
    execFileSync('chmod', ['750', join(seed, 'epm')]);
    return newDataDisk(seed);
  }
}
