import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { until } from '../support/waiting.js';

const RIGHT = 'Completely Correct';

function listing(directory) {
  return readdirSync(directory, { recursive: true })
    .filter((path) => !path.startsWith('node_modules'))
    .map((path) => `${path} ${statSync(join(directory, path)).mtimeMs}`);
}

/** Uses an installed EPM from an empty directory. Returns the sandbox that judged. */
export async function tryOut(person, { command, installed }, { problem, solution }) {
  const before = listing(installed);
  assert.deepEqual(
    before.filter((path) => /\.test\.|^test\b/.test(path)),
    [],
  );
  const cwd = person.directory('empty');
  const epm = (args, input) => person.run([command, ...args], { cwd, input });

  await epm(['setup']);
  const judged = JSON.parse(await epm(['judge', problem, solution, '--json']));
  assert.equal(judged.score, RIGHT);

  const server = person.launch([command, 'serve', '--examples'], cwd);
  const ended = once(server, 'exit');
  let output = '';
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (it) => (output += it));
  try {
    const address = () => /EPM is running at (\S+)/.exec(output)?.[1];
    await until('epm serve is ready', () => address() ?? server.exitCode !== null);
    assert.ok(address(), output);
    await checkPages(address());
    await epm(['import', problem, '--project', 'demos', '--public']);
    await epm(['user', 'add', 'ada', 'ada@example.edu']);
    await epm(['login', address()], await epm(['token', 'ada']));
    const submitted = JSON.parse(await epm(['submit', solution, '--project', 'demos', '--json']));
    assert.equal(submitted.score, RIGHT);
  } finally {
    server.kill();
    await ended;
  }
  assert.equal(server.exitCode, 0, output);
  assert.ok(existsSync(join(person.home, '.local/share/epm/solutions/demos')));
  assert.deepEqual(readdirSync(cwd), []);
  assert.deepEqual(listing(installed), before);
  return judged.sandbox;
}

/** These need files that the compiler does not make. */
async function checkPages(url) {
  const page = await (await fetch(`${url}/login`)).text();
  const assets = [...page.matchAll(/"(\/assets\/[^"#]+)/g)].map(([, path]) => path);
  assert.ok(assets.length > 1, page);
  for (const path of [...assets, '/api/v1/openapi.json']) {
    const response = await fetch(url + path, { redirect: 'manual' });
    assert.equal(response.status, 200, path);
    await response.arrayBuffer();
  }
}
