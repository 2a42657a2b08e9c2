import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, open, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { HostFault, hasCode, messageOf } from '#libs/errors';
import { type Engine, PRIVATE_RUN_DIRECTORY, firstAnswering, socketAddress } from './engine.js';

/** Where a private engine keeps its files. */
export interface EngineHome {
  /** Sockets and process IDs. Keep it short: socket paths end at 107 bytes. */
  run: string;
  /** Images and the log, which outlive the engine. */
  data: string;
}

export interface PrivateEngine {
  engine: Engine;
  pid: number;
  /** False if it was running already, and so is someone else's to stop. */
  started: boolean;
}

const HOME: EngineHome = { run: PRIVATE_RUN_DIRECTORY, data: '/var/lib/epm/docker' };

const START_MS = 90_000;
const STOP_MS = 30_000;
const POLL_MS = 100;

const pidFile = (home: EngineHome): string => join(home.run, 'docker.pid');
const configFile = (home: EngineHome): string => join(home.run, 'docker.json');
const execRoot = (home: EngineHome): string => join(home.run, 'exec');
const logFile = (home: EngineHome): string => join(home.data, 'dockerd.log');

/** Starts a Docker engine that leaves the host's network alone. It outlives this process. */
export async function startPrivateEngine({
  home = HOME,
  signal,
}: { home?: EngineHome; signal?: AbortSignal } = {}): Promise<PrivateEngine> {
  if (process.getuid?.() !== 0) {
    throw new HostFault(
      'Only root can start a private Docker engine. Start the Docker service and join the ' +
        'group "docker", or use EPM_SANDBOX=bubblewrap.',
    );
  }
  const running = await livePid(pidFile(home), home);
  if (running) {
    const engine = await awaitAnswer(home, () => isOurs(running, home), signal);
    // Otherwise it was on its way down.
    if (engine) return { engine, pid: running, started: false };
  }

  const child = await launch(home);
  const pid = Number(child.pid);
  try {
    const alive = (): boolean => child.exitCode === null && child.signalCode === null;
    const engine = await awaitAnswer(home, alive, signal);
    if (!engine) throw await failure(home, 'ended as it started');
    return { engine, pid, started: true };
  } catch (error) {
    await stopPrivateEngine(pid, home);
    throw error;
  }
}

/** Stops the engine and waits for its end. A process that is no longer that engine is left alone. */
export async function stopPrivateEngine(pid: number, home = HOME): Promise<void> {
  for (const signal of ['SIGTERM', 'SIGKILL']) {
    if (!(await isOurs(pid, home))) return;
    try {
      process.kill(pid, signal);
    } catch (error) {
      if (!hasCode(error, 'ESRCH')) throw error;
    }
    const deadline = Date.now() + STOP_MS;
    while (Date.now() < deadline && (await isOurs(pid, home))) await sleep(POLL_MS);
  }
}

async function launch(home: EngineHome): Promise<ChildProcess> {
  await mkdir(home.run, { recursive: true });
  await mkdir(home.data, { recursive: true });
  await removeStaleFiles(home);
  // dockerd refuses a flag that the system's configuration file also sets.
  await writeFile(configFile(home), '{}\n');

  const log = await open(logFile(home), 'w');
  try {
    const child = spawn('dockerd', flags(home), {
      // In a session of its own, so that Ctrl-C lets the workers end before their engine.
      detached: true,
      stdio: ['ignore', log.fd, log.fd],
      cwd: '/',
      // `su` and cron leave out sbin, where Debian keeps dockerd and runc.
      env: { ...process.env, PATH: `${process.env.PATH ?? '/usr/bin'}:/usr/sbin:/sbin` },
    });
    await once(child, 'spawn');
    child.unref();
    return child;
  } catch (error) {
    throw new HostFault(
      `Cannot run dockerd (${messageOf(error)}). Install the Docker engine; Debian and Ubuntu ` +
        'call it docker.io.',
    );
  } finally {
    await log.close();
  }
}

function flags(home: EngineHome): string[] {
  return [
    '--bridge=none',
    '--iptables=false',
    '--ip6tables=false',
    '--ip-forward=false',
    '--ip-masq=false',
    // dockerd uses the system's containerd if one runs, where another engine may have containers.
    '--containerd-namespace=epm',
    '--containerd-plugins-namespace=epm-plugins',
    `--config-file=${configFile(home)}`,
    `--data-root=${join(home.data, 'root')}`,
    `--exec-root=${execRoot(home)}`,
    `--pidfile=${pidFile(home)}`,
    `--host=${socketAddress(home.run)}`,
  ];
}

/** dockerd trusts a pid file that names any live process, and IDs are reused after a kill. */
async function removeStaleFiles(home: EngineHome): Promise<void> {
  const containerdPidFile = join(execRoot(home), 'containerd', 'containerd.pid');
  const stale = [pidFile(home), join(home.run, 'docker.sock')];
  if (!(await livePid(containerdPidFile, home))) stale.push(containerdPidFile);
  await Promise.all(stale.map((path) => rm(path, { force: true })));
}

/** The engine once it answers, or null if it ends first. */
async function awaitAnswer(
  home: EngineHome,
  alive: () => boolean | Promise<boolean>,
  signal?: AbortSignal,
): Promise<Engine | null> {
  const deadline = Date.now() + START_MS;
  while (await alive()) {
    if (Date.now() > deadline) throw await failure(home, 'does not answer');
    const engine = await firstAnswering([socketAddress(home.run)]);
    if (engine) return engine;
    await sleep(POLL_MS, undefined, { signal });
  }
  return null;
}

async function failure(home: EngineHome, outcome: string): Promise<HostFault> {
  const lastLines = (await readOrEmpty(logFile(home))).trim().split('\n').slice(-4);
  return new HostFault(
    `The private Docker engine ${outcome}. The end of ${logFile(home)}:\n${lastLines.join('\n')}\n` +
      'Docker needs a host that allows cgroups and mounts; elsewhere use EPM_SANDBOX=bubblewrap.',
  );
}

async function livePid(file: string, home: EngineHome): Promise<number | null> {
  const pid = Number(await readOrEmpty(file));
  return pid > 0 && (await isOurs(pid, home)) ? pid : null;
}

/** Whether the process is this home's dockerd or its containerd: both name the exec root. */
async function isOurs(pid: number, home: EngineHome): Promise<boolean> {
  return (await readOrEmpty(`/proc/${pid}/cmdline`)).includes(execRoot(home));
}

async function readOrEmpty(file: string): Promise<string> {
  try {
    return await readFile(file, 'utf8');
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ESRCH')) return '';
    throw error;
  }
}
