import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/**
 * A program that EPM needs from the system.
 * @typedef {object} Tool
 * @property {string} name
 * @property {string[]} commands Any one of them will do.
 * @property {string[]} packages What Debian calls it.
 * @property {boolean} [sandboxed] It runs inside the sandbox, which sees /usr/bin but not the
 * user's PATH.
 * @property {string[]} [files] Where Debian puts parts of it that may be missing beside the command.
 */

/** @type {Tool} */
export const REDIS = {
  name: 'Redis',
  commands: ['redis-server', 'valkey-server'],
  packages: ['redis-server'],
};

/** @type {Tool} */
export const GIT = { name: 'git', commands: ['git'], packages: ['git'] };

/** @type {Tool} */
export const BUBBLEWRAP = { name: 'bubblewrap', commands: ['bwrap'], packages: ['bubblewrap'] };

/** @type {Tool} */
export const DOCKER = { name: 'the Docker engine', commands: ['dockerd'], packages: ['docker.io'] };

/** @type {Tool} */
export const MMDEBSTRAP = {
  name: 'mmdebstrap',
  commands: ['mmdebstrap'],
  packages: ['mmdebstrap', 'debian-archive-keyring'],
};

/**
 * The headless shell comes first: it needs half the processor time.
 * @type {Tool}
 */
export const CHROMIUM = {
  name: 'Chromium',
  commands: ['chromium-headless-shell', 'chromium', 'chromium-browser'],
  packages: ['chromium-headless-shell'],
};

/**
 * The fault suite runs an engine of its own, even where another answers.
 * @type {Tool[]}
 */
export const FAULT_TOOLS = [
  { ...REDIS, commands: ['redis-server'] },
  DOCKER,
  { name: 'iproute2', commands: ['ip'], packages: ['iproute2'] },
  { name: 'util-linux', commands: ['unshare'], packages: ['util-linux'] },
  { name: 'mount', commands: ['mount'], packages: ['mount'] },
];

/**
 * What builds and boots the guests of `npm run hosts`.
 * @type {Tool[]}
 */
export const HOST_TOOLS = [
  MMDEBSTRAP,
  { name: 'qemu', commands: ['qemu-system-x86_64'], packages: ['qemu-system-x86'] },
  { name: 'e2fsprogs', commands: ['mke2fs'], packages: ['e2fsprogs'] },
];

/** The benchmark's baselines run these on the host. */
export const BENCH_COMPILERS = [
  compiler('gcc', 'gcc', 'libc6-dev'),
  compiler('g++', 'g++'),
  compiler('javac', jdkPackage()),
  compiler('python3', 'python3'),
];

export const COMPILERS = [...BENCH_COMPILERS, compiler('sbcl', 'sbcl')];

export const GDB = compiler('gdb', 'gdb');

/** @type {Tool} */
export const TEX = {
  name: 'TeX Live',
  commands: ['pdflatex'],
  packages: ['texlive-latex-extra', 'texlive-fonts-recommended'],
  sandboxed: true,
  files: ['tex/latex/wrapfig/wrapfig.sty', 'fonts/tfm/adobe/times/ptmr7t.tfm'].map(
    (path) => `/usr/share/texlive/texmf-dist/${path}`,
  ),
};

/** Ubuntu 22.04's default is Java 11, which would reject the records that the image's 17 accepts. */
function jdkPackage() {
  const release = existsSync('/etc/os-release') ? readFileSync('/etc/os-release', 'utf8') : '';
  return /^UBUNTU_CODENAME=jammy$/m.test(release)
    ? 'openjdk-17-jdk-headless'
    : 'default-jdk-headless';
}

/**
 * @param {string} command
 * @param {string[]} packages
 * @returns {Tool}
 */
function compiler(command, ...packages) {
  return { name: `/usr/bin/${command}`, commands: [command], packages, sandboxed: true };
}

/**
 * @param {Tool[]} tools
 * @param {string} [path]
 * @param {(file: string) => boolean} [exists]
 */
export function missingTools(tools, path = process.env.PATH, exists = existsSync) {
  return tools.filter(({ commands, sandboxed, files = [] }) => {
    if (exists('/etc/debian_version') && !files.every((file) => exists(file))) return true;
    return !commands.some((name) => hasCommand(name, sandboxed ? '/usr/bin' : path, exists));
  });
}

/**
 * @param {string} name
 * @param {string} [path]
 * @param {(file: string) => boolean} [exists]
 */
export function hasCommand(name, path = process.env.PATH ?? '', exists = existsSync) {
  // `su` and cron leave out sbin, where Debian keeps dockerd.
  return [...path.split(delimiter), '/usr/sbin'].some((directory) => exists(join(directory, name)));
}
