import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { readSettings } from '#libs/runtime';
import { PACKAGE_ROOT } from '#libs/sandbox';
import { buildProgram } from '../dist/apps/cli/src/program.js';
import { describeIn } from './support/environment.js';
import { eventually } from './support/epm.js';
import { Site } from './support/site.js';

const read = (path) => readFileSync(join(PACKAGE_ROOT, path), 'utf8');
const filesIn = (directory) =>
  readdirSync(join(PACKAGE_ROOT, directory), { withFileTypes: true })
    .filter((entry) => entry.isFile() && !['.env', 'secret.env'].includes(entry.name))
    .map(({ name }) => `${directory}/${name}`);

const FILES = ['deploy', 'deploy/compose', 'deploy/kubernetes', 'deploy/systemd'].flatMap(filesIn);
const GUIDE = 'docs/deploying.md';

/** Each different match of the pattern's group. A pattern that finds nothing would check nothing. */
function named(pattern, files = [...FILES, GUIDE]) {
  const found = files.flatMap((file) => [...read(file).matchAll(pattern)].map((match) => match[1]));
  expect(found, String(pattern)).not.toEqual([]);
  return [...new Set(found)];
}

function isSetting(name) {
  try {
    return name in readSettings({ [name]: '?' });
  } catch (error) {
    return error.message.startsWith(`${name} must be`);
  }
}

it('deploy/ names only settings that exist, with values that they take', () => {
  expect(named(/\b(EPM_[A-Z_]+)/g).filter((name) => !isSetting(name))).toEqual([]);
  for (const assignment of named(/\b(EPM_[A-Z_]+(?:=|: |, value: )'?[\w/][^\s']*)/g, FILES)) {
    const [, name, value] = /^(\w+)(?:=|: |, value: )'?(.*)/.exec(assignment);
    if (!value.includes('$')) expect(() => readSettings({ [name]: value })).not.toThrow();
  }
});

it('deploy/ names only commands and flags that exist', () => {
  const { commands } = buildProgram(() => undefined);
  const lines = [
    ...named(/^ExecStart=.*main\.js (.*)/gm),
    ...named(/(?:command:|args:|CMD) \["?((?!sh|sleep|docker|redis)[a-z].*)\]/g),
    ...named(/(?:`|gateway1 )epm ([a-z][^`|\n]*)/g),
  ];
  for (const line of lines) {
    const [name, ...words] = line.match(/[\w/-]+/g);
    const command = commands.find((candidate) => candidate.name() === name);
    expect(command, line).toBeDefined();
    const flags = [command, ...command.commands].flatMap(({ options }) => options);
    for (const flag of words.filter((word) => word.startsWith('--')))
      expect(flags.map(({ long }) => long)).toContain(flag);
  }
  expect(named(/\/opt\/epm\/(dist\S+)/g)).toEqual([JSON.parse(read('package.json')).bin.epm]);
});

it('deploy/ kills no worker that is still draining', () => {
  const { worker } = parse(read('deploy/compose/common.yaml')).services;
  const [deployment] = parseAllDocuments(read('deploy/kubernetes/worker.yaml'));
  const drainIn = (file) => named(/EPM_DRAIN_SECONDS=(\d+)/g, [`deploy/${file}`]);
  const seconds = (text) => Number(/\d+/.exec(text)[0]);
  for (const [drain, grace] of [
    [worker.environment.EPM_DRAIN_SECONDS, worker.stop_grace_period],
    [drainIn('compose/example.env'), named(/WORKER_STOP_GRACE=(\d+)/g)],
    [
      drainIn('systemd/epm.env'),
      /TimeoutStopSec=\d+/.exec(read('deploy/systemd/epm-worker.service')),
    ],
    [
      drainIn('kubernetes/kustomization.yaml'),
      deployment.toJS().spec.template.spec.terminationGracePeriodSeconds,
    ],
  ])
    expect(seconds(grace) - seconds(drain)).toBeGreaterThanOrEqual(15);
});

await describeIn('bubblewrap', 'the probes and the autoscaler in deploy/', (sandbox) => {
  const token = 'a-token-for-scraping';
  let site, workerUrl;

  beforeAll(async () => {
    site = await Site.create({ EPM_SANDBOX: sandbox, EPM_METRICS_TOKEN: token });
    const starting = [site.startGateway(), site.startWorker({ EPM_WORKER_PORT: '0' })];
    workerUrl = (await Promise.all(starting))[1].url;
  });
  afterAll(() => site.close());

  it('ask for routes that answer', async () => {
    const probes = /(?:httpGet: \{ path: |health_uri |:8080|:9100)(\/\w+)/g;
    for (const [url, files] of [
      [site.url, ['compose/compose.yaml', 'compose/Caddyfile', 'kubernetes/gateway.yaml']],
      [workerUrl, ['compose/common.yaml', 'kubernetes/worker.yaml']],
    ]) {
      for (const path of files.flatMap((file) => named(probes, [`deploy/${file}`]))) {
        const probe = () => fetch(url + path, { redirect: 'manual' });
        await eventually(async () => expect((await probe()).status, path).toBe(200), 10_000);
      }
    }
  });

  it('read metrics that are served', async () => {
    const scrape = async (url) => (await site.get('/metrics', token, url)).text();
    const served = (await scrape(site.url)) + (await scrape(workerUrl));
    for (const metric of named(/\b(epm_[a-z_]+)/g)) expect(served).toContain(`# TYPE ${metric} `);
  });
});
