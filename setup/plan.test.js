import { describe, expect, test } from 'vitest';
import { dockerUse, parseRequest, privateEngineObstacle, requiredTools } from './plan.js';

describe('parseRequest', () => {
  test.each([
    [[], {}, 'auto'],
    [[], { EPM_SANDBOX: '' }, 'auto'],
    [[], { EPM_SANDBOX: 'docker' }, 'docker'],
    [['--sandbox', 'none'], { EPM_SANDBOX: 'docker' }, 'none'],
    [['--sandbox', 'none', '--sandbox=bubblewrap'], {}, 'bubblewrap'],
  ])('reads %j with %j as the sandbox %s', (args, env, sandbox) => {
    expect(parseRequest(['start', ...args], env)).toMatchObject({ sandbox, args });
  });

  test('refuses an unknown command or sandbox', () => {
    expect(() => parseRequest(['begin'], {})).toThrow('Usage');
    expect(() => parseRequest(['start'], { EPM_SANDBOX: 'dokcer' })).toThrow('"dokcer" is not');
    expect(() => parseRequest(['start', '--sandbox'], {})).toThrow('is not a sandbox');
  });

  test('lets only tests outside CI go on without Docker or Chromium', () => {
    expect(parseRequest(['test'], {}).bestEffort).toBe(true);
    expect(parseRequest(['test'], { CI: 'true' }).bestEffort).toBe(false);
    expect(parseRequest(['start'], {}).bestEffort).toBe(false);
  });
});

const SITE = ['redis-server', 'valkey-server', 'git'];
const SANDBOXED = ['gcc', 'g++', 'javac', 'python3', 'sbcl', 'gdb'];
const FIRST_VERDICT = [...SITE, ...SANDBOXED, 'bwrap'];
const EVERYTHING = [...SITE, ...SANDBOXED, 'pdflatex', 'bwrap'];

test.each([
  ['start', 'auto', true, 'if-running', SITE],
  ['start', 'auto', false, 'if-running', FIRST_VERDICT],
  ['setup', 'auto', false, 'if-running', EVERYTHING],
  ['setup', 'docker', false, 'needed', SITE],
  ['start', 'bubblewrap', true, 'unused', FIRST_VERDICT],
  ['start', 'none', false, 'unused', [...SITE, ...SANDBOXED]],
  ['test', 'docker', true, 'needed', EVERYTHING],
  ['test', 'bubblewrap', false, 'needed', EVERYTHING],
  ['faults', 'none', true, 'needed', ['git', 'redis-server', 'dockerd', 'ip', 'unshare', 'mount']],
  ['bench', 'none', false, 'needed', [...SITE, 'gcc', 'g++', 'javac', 'python3']],
])('%s in %s, an engine answering: %s, has Docker %s', (command, sandbox, answers, use, tools) => {
  const request = parseRequest([command], { EPM_SANDBOX: sandbox });
  expect(dockerUse(request)).toBe(use);
  expect(requiredTools(request, answers).flatMap((tool) => tool.commands)).toEqual(tools);
});

test('a server that is given a Redis needs none installed, but the tests do', () => {
  const env = { EPM_REDIS_URL: 'redis://queue.example' };
  expect(requiredTools(parseRequest(['start'], env), true).map(({ name }) => name)).toEqual([
    'git',
  ]);
  expect(requiredTools(parseRequest(['test'], env), true)[0].name).toBe('Redis');
});

test('a private engine is for root, and never replaces an engine that ought to answer', () => {
  const obstacle = (env, host) =>
    privateEngineObstacle(env, { root: true, systemEngineRuns: false, ...host });
  expect(obstacle({}, {})).toBeNull();
  expect(obstacle({}, { root: false })).toContain('only root');
  expect(obstacle({ DOCKER_HOST: 'unix:///x' }, {})).toContain('unix:///x');
  expect(obstacle({}, { systemEngineRuns: true })).toContain('Restart');
  expect(obstacle({}, { systemEngineRuns: true, root: false })).toContain('Join the group');
});
