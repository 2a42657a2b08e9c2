import { closeSync, existsSync, lstatSync, openSync } from 'node:fs';
import { readdirSync, readlinkSync, realpathSync } from 'node:fs';
import { ROLES, scratchOptions } from '../command.js';
import type { Connection } from '../provider.js';
import { connectProcess } from './process-connection.js';

const NOBODY = 65534;

/** What compilers need, and not /usr/local or /usr/src, where people keep their own files. */
const SYSTEM_PATHS = [
  ...['bin', 'sbin', 'lib', 'lib32', 'lib64'].flatMap((name) => [`/${name}`, `/usr/${name}`]),
  ...['/usr/libexec', '/usr/include', '/usr/share'],
  // TeX's formats and font maps.
  '/var/lib/texmf',
];
const ETC_ENTRIES = /^(alternatives|ld\.so\.cache|java.*|crypto-policies|texmf)$/;

const DEVICES = ['null', 'zero', 'full', 'random', 'urandom'];
const LINKS = {
  '/dev/fd': '/proc/self/fd',
  '/dev/stdin': '/proc/self/fd/0',
  '/dev/stdout': '/proc/self/fd/1',
  '/dev/stderr': '/proc/self/fd/2',
  // tmpfile() ignores TMPDIR.
  '/tmp': '/proc/self/cwd',
};

/** Root's programs would escape the process limit and own the host's files. */
export function bubblewrapUid(): number {
  return process.getuid?.() || NOBODY;
}

/** Where setup/allow-bubblewrap.sh puts a copy that AppArmor lets make sandboxes. */
export function allowedCopy(): string {
  return `/usr/local/lib/epm/bwrap-${bubblewrapUid()}`;
}

export function findBubblewrap(): string | undefined {
  const paths = [allowedCopy(), '/usr/bin/bwrap', '/usr/local/bin/bwrap', '/bin/bwrap'];
  return paths.find((path) => existsSync(path));
}

export function systemMounts(hidden: readonly string[]): string[] {
  const etc = readdirSync('/etc').filter((name) => ETC_ENTRIES.test(name));
  const paths = [...SYSTEM_PATHS, ...etc.map((name) => `/etc/${name}`)].filter(existsSync);
  const covered = hidden
    .filter(existsSync)
    .map((path) => realpathSync(path))
    .filter((path) => paths.some((shown) => path.startsWith(`${shown}/`)));
  return [
    ...paths.flatMap((path) =>
      lstatSync(path).isSymbolicLink()
        ? ['--symlink', readlinkSync(path), path]
        : ['--ro-bind', path, path],
    ),
    ...covered.flatMap((path) => ['--tmpfs', path, '--remount-ro', path]),
  ];
}

export function launchBubblewrap(
  paths: { bubblewrap: string; runner: string; hidden: readonly string[] },
  core: number,
): Connection {
  const args = [
    ...['--unshare-all', '--unshare-user', '--hostname', 'sandbox', '--die-with-parent'],
    // The runner is root of these namespaces only, so that it can give each command its own.
    ...['--uid', '0', '--gid', '0', '--cap-add', 'ALL', '--as-pid-1', '--new-session'],
    ...systemMounts(paths.hidden),
    ...['--proc', '/proc', '--dir', '/work'],
    // Not --dev: programs would own its /dev/pts, and could leave data in its mode and times.
    ...DEVICES.flatMap((name) => ['--dev-bind', `/dev/${name}`, `/dev/${name}`]),
    ...Object.entries(LINKS).flatMap(([path, target]) => ['--symlink', target, path]),
    ...ROLES.flatMap((role) => ['--dir', `/box/${role}`]),
    ...['--perms', '0100', '--file', '3', '/epm-runner', '--remount-ro', '/'],
    ...['/epm-runner', 'namespaces', '/box', '0', String(core), ...ROLES.map(scratchOptions)],
  ];
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  // The runner travels as a descriptor, since the user nobody may be unable to read root's cache.
  const runner = openSync(paths.runner, 'r');
  try {
    return connectProcess(paths.bubblewrap, args, { ...user, extraFds: [runner] });
  } finally {
    closeSync(runner);
  }
}
