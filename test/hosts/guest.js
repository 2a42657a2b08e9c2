import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { appendFileSync, existsSync, realpathSync } from 'node:fs';
import { cpus } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { poll, stopping } from '../support/waiting.js';
import { HOME, LOGS } from './home.js';

const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));
const SHARED = join(REPOSITORY, '..', 'shared');
const COMMAND_MS = 10 * 60_000;
const PROCESSOR_KHZ = (cpus()[0]?.speed || 3000) * 1000;

/** In qemu's options, a comma is written twice. */
const escaped = (path) => path.replaceAll(',', ',,');

function share(tag, path, access = ',readonly=on') {
  const options = `mount_tag=${tag},security_model=none,multidevs=remap${access}`;
  return ['-virtfs', `local,path=${escaped(path)},${options}`];
}

function disk(path, more = '') {
  return ['-drive', `file=${escaped(path)},format=raw,if=virtio${more}`];
}

/**
 * Debian under emulation, with a root shell on qemu's standard input and output.
 *
 * Emulation is many times slower than any host. A guest that is told that its processor is
 * `slowdown` times faster than it is has a clock that much slower, so ordinary time limits hold.
 */
export class Guest {
  constructor(name, { slowdown = 1, dataDisk, network = ['-nic', 'none'] } = {}) {
    Object.assign(this, { name, slowdown, dataDisk, network });
  }

  async boot() {
    const clock = `tsc=reliable tsc_early_khz=${PROCESSOR_KHZ * this.slowdown}`;
    const kernel = `root=/dev/vda rw init=/boot.sh console=ttyS0 panic=-1 mitigations=off init_on_alloc=0`;
    const args = [
      ...['-accel', 'tcg,tb-size=1024', '-cpu', 'Nehalem', '-m', '4096', '-no-reboot'],
      ...['-nodefaults', '-display', 'none', ...this.network],
      ...['-kernel', join(HOME, 'kernel'), '-initrd', join(HOME, 'initrd')],
      ...['-append', this.slowdown > 1 ? `${kernel} ${clock}` : kernel],
      ...['root.img', 'engine.img'].flatMap((name) => disk(join(HOME, name), ',snapshot=on')),
      ...(this.dataDisk ? disk(this.dataDisk) : []),
      ...share('repo', REPOSITORY),
      ...share('node', dirname(realpathSync(process.execPath))),
      ...(existsSync(SHARED) ? share('shared', SHARED) : []),
      ...share('logs', LOGS, ''),
      ...['-chardev', `file,id=console,append=on,path=${join(LOGS, `${this.name}-console.log`)}`],
      ...['-serial', 'chardev:console', '-device', 'virtio-rng', '-device', 'virtio-serial'],
      ...['-chardev', 'stdio,id=shell', '-device', 'virtserialport,chardev=shell'],
    ];
    // The guest ends with this process, however that ends.
    const child = spawn('setpriv', ['--pdeathsig', 'KILL', 'qemu-system-x86_64', ...args], {
      detached: true,
    });
    this.child = child;
    this.ended = new Promise((resolve) => child.on('close', resolve).on('error', resolve));
    this.output = '';
    child.stdin.on('error', () => undefined);
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text) => {
        this.output += text;
        this.log(text);
      });
    }
    await this.awaitOutput(/^ready$/m, 'boot', COMMAND_MS);
    await this.run(`hostname ${this.name} && echo 127.0.0.1 localhost ${this.name} >/etc/hosts`);
  }

  async describe() {
    const hierarchy = await this.run('stat --file-system --format %T /sys/fs/cgroup');
    const hugePages = await this.run('cat /sys/kernel/mm/transparent_hugepage/enabled');
    return {
      kernel: await this.run('uname -r'),
      cgroup: hierarchy === 'cgroup2fs' ? 2 : 1,
      hugePages: /\[(\w+)\]/.exec(hugePages)[1],
    };
  }

  /** Runs a shell command as root, one at a time. Returns its exit `status` and its `output`. */
  async try(command, patienceMs = COMMAND_MS) {
    const mark = randomUUID();
    this.output = '';
    this.log(`$ ${command}\n`);
    this.child.stdin.write(`(${command}\n) </dev/null 2>&1; echo "${mark} $?"\n`);
    const end = await this.awaitOutput(new RegExp(`${mark} (\\d+)\n`), command, patienceMs);
    return { status: Number(end[1]), output: this.output.slice(0, end.index) };
  }

  /** The output of a command that must succeed. */
  async run(command) {
    const { status, output } = await this.try(command);
    if (status !== 0) throw new Error(`${this.name}: "${command}" failed: ${output.slice(-1000)}`);
    return output.trim();
  }

  /** As a power cut does: whatever the guest has not written to a disk is gone. */
  async cutPower() {
    this.child?.kill('SIGKILL');
    await this.ended;
  }

  async awaitOutput(pattern, what, patienceMs) {
    const hasEnded = () => this.child.exitCode !== null || this.child.signalCode !== null;
    await poll(() => pattern.test(this.output) || hasEnded(), patienceMs);
    stopping.signal.throwIfAborted();
    const match = pattern.exec(this.output);
    if (match) return match;
    const fate = hasEnded() ? 'stopped' : `was silent for ${patienceMs / 1000} s`;
    throw new Error(`${this.name} ${fate} during "${what}": ${this.output.slice(-1000)}`);
  }

  log(text) {
    appendFileSync(join(LOGS, `${this.name}.log`), text);
  }
}
