/*
 * Installs this working tree as its users do, from a tarball and from a git URL, and judges with
 * each. Root tries both again as an ordinary user. Apart from `npm test`, since it needs npm's registry.
 */
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { REVERSER } from '../support/reverser.js';
import { Person } from './person.js';
import { tryOut } from './trial.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'epm-installs-'));
chmodSync(scratch, 0o755);
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(2));

const inRoot = (program, ...args) => execFileSync(program, args, { cwd: ROOT, encoding: 'utf8' });

function pack() {
  return join(scratch, inRoot('npm', 'pack', '--silent', '--pack-destination', scratch).trim());
}

/** A repository of its own, so that uncommitted work is tried too. */
function commit() {
  const repository = join(scratch, 'epm.git');
  inRoot('git', 'init', '--quiet', '--bare', repository);
  const git = (...args) => inRoot('git', '--git-dir', repository, '--work-tree', ROOT, ...args);
  git('add', '--all');
  const settings = ['user.name=EPM', 'user.email=epm@example.edu', 'commit.gpgSign=false'];
  git(...settings.flatMap((setting) => ['-c', setting]), 'commit', '--quiet', '--message', 'EPM');
  return repository;
}

function chooseProblem() {
  const problem = join(ROOT, '..', 'shared', 'data', 'reverser');
  if (existsSync(problem)) {
    writeFileSync(join(scratch, 'reverser.py'), REVERSER);
    return { problem, solution: join(scratch, 'reverser.py') };
  }
  console.log('../shared/data is absent: judging the example hello, not reverser');
  const hello = join(ROOT, 'setup', 'examples', 'hello');
  return { problem: hello, solution: join(hello, '+sources+', 'hello.py') };
}

/** One of each kind of installation, global and local: they lay out dependencies differently. */
const WAYS = {
  async tarball(person, tarball) {
    const prefix = person.directory('global');
    await person.run(['npm', 'install', '--global', '--prefix', prefix, tarball]);
    return { command: join(prefix, 'bin/epm'), installed: join(prefix, 'lib/node_modules/epm') };
  },
  async git(person, repository) {
    const cwd = person.directory('local');
    await person.run(['npm', 'install', '--prefix', cwd, `git+file://${repository}`], { cwd });
    const modules = join(cwd, 'node_modules');
    return { command: join(modules, '.bin/epm'), installed: join(modules, 'epm') };
  },
};

const sources = { tarball: pack(), git: commit() };
const { problem, solution } = chooseProblem();
const isRoot = process.getuid() === 0;
if (!isRoot) console.log('skipped  as root: only root can try that');

for (const user of isRoot ? ['root', 'an ordinary user'] : ['an ordinary user']) {
  for (const [way, install] of Object.entries(WAYS)) {
    const person = new Person(scratch, { dropsRoot: isRoot && user !== 'root' });
    const files = { problem: person.receive(problem), solution: person.receive(solution) };
    try {
      const installation = await install(person, person.receive(sources[way]));
      console.log(`ok       ${way}, as ${user}, in ${await tryOut(person, installation, files)}`);
    } catch (error) {
      console.log(`FAILED   ${way}, as ${user}: ${error.stack}`);
      process.exitCode = 1;
    }
    rmSync(person.home, { recursive: true, force: true });
  }
}
