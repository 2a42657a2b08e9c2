import { execFile, execFileSync, spawn } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync } from 'node:fs';
import { basename, join } from 'node:path';

const NOBODY = 65534;

/** Someone with an empty home, and none of the tester's settings but the way to npm's registry. */
export class Person {
  constructor(scratch, { dropsRoot }) {
    this.home = mkdtempSync(join(scratch, 'home-'));
    this.ids = dropsRoot ? { uid: NOBODY, gid: NOBODY } : {};
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^(EPM_|XDG_|npm_|GIT_)/i.test(name) && !(dropsRoot && name === 'DOCKER_HOST'),
    );
    this.env = {
      ...Object.fromEntries(inherited),
      // npm puts the checkout's own commands first.
      PATH: process.env.PATH.split(':')
        .filter((directory) => !directory.includes('node_modules'))
        .join(':'),
      HOME: this.home,
      npm_config_registry: execFileSync('npm', ['config', 'get', 'registry']).toString().trim(),
      npm_config_audit: 'false',
      EPM_PORT: '0',
    };
    this.#own();
  }

  directory(name) {
    mkdirSync(join(this.home, name));
    this.#own();
    return join(this.home, name);
  }

  /** A copy of their own: git refuses another's repository, and root's files may be closed. */
  receive(path) {
    const copy = join(this.home, basename(path));
    cpSync(path, copy, { recursive: true });
    this.#own();
    return copy;
  }

  /** Resolves to standard output, and rejects with all that a failed command said. */
  run([program, ...args], { cwd = this.home, input = '' } = {}) {
    return new Promise((resolve, reject) => {
      const options = { cwd, env: this.env, ...this.ids };
      execFile(program, args, options, (error, stdout) =>
        error ? reject(new Error(`${error.message}${stdout}`)) : resolve(stdout),
      ).stdin.end(input);
    });
  }

  launch([program, ...args], cwd) {
    return spawn(program, args, { cwd, env: this.env, ...this.ids });
  }

  #own() {
    if (this.ids.uid) execFileSync('chown', ['-R', `${NOBODY}:${NOBODY}`, this.home]);
  }
}
