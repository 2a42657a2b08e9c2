import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdirSync, rmSync, statfsSync } from 'node:fs';
import { join } from 'node:path';

const run = (program, ...args) => execFileSync(program, args, { stdio: 'pipe' });
const ip = (command) => run('ip', ...command.split(' '));

export const raiseLoopback = () => ip('link set lo up');

/** A worker's host: a network namespace, with a veth pair to the suite's own. */
export class Host {
  constructor(number) {
    this.name = `host${number}`;
    /** The suite's end of the pair, where Redis listens. */
    this.siteAddress = `10.0.${number}.1`;
    ip(`netns add ${this.name}`);
    ip(`link add name ${this.name} type veth peer name eth0 netns ${this.name}`);
    ip(`address add ${this.siteAddress}/30 dev ${this.name}`);
    ip(`-netns ${this.name} address add 10.0.${number}.2/30 dev eth0`);
    for (const link of ['lo', 'eth0']) ip(`-netns ${this.name} link set ${link} up`);
    this.setPlugged(true);
  }

  /** Unplugged, packets vanish and no connection is reset. */
  setPlugged(isPlugged) {
    ip(`link set ${this.name} ${isPlugged ? 'up' : 'down'}`);
  }

  /** The command runs in the process that is spawned, so signals reach it. */
  around(argv) {
    return ['nsenter', `--net=/run/netns/${this.name}`, ...argv];
  }
}

const BALLAST = Buffer.alloc(2 ** 20);
const TOP_UP_MS = 5;

/** A file system small enough to fill. */
export class Disk {
  constructor(path, megabytes) {
    mkdirSync(path, { recursive: true });
    run('mount', '-t', 'tmpfs', '-o', `size=${megabytes}m`, 'tmpfs', path);
    this.path = path;
    this.ballast = join(path, 'ballast');
  }

  /** Keeps it full, since each write that fails gives back what its job had written before. */
  fill() {
    const topUp = () => {
      try {
        while (statfsSync(this.path).bavail > 0) appendFileSync(this.ballast, BALLAST);
      } catch (error) {
        if (error.code !== 'ENOSPC') throw error;
      }
    };
    topUp();
    this.topping = setInterval(topUp, TOP_UP_MS);
  }

  free() {
    clearInterval(this.topping);
    rmSync(this.ballast, { force: true });
  }
}
