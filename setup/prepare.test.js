import { expect, test } from 'vitest';
import { prepareBuilds } from './prepare.js';

const PRODUCTION = { NODE_ENV: 'production' };
const FROM_GIT = { npm_command: 'install', npm_config_include: 'dev', _PACOTE_NO_PREPARE_: 'git' };

test.each([
  [true, { npm_command: 'ci' }],
  [true, { npm_command: 'pack', ...PRODUCTION }],
  [true, { ...FROM_GIT, ...PRODUCTION }],
  [false, { npm_command: 'ci', ...PRODUCTION }],
])('builds: %s, under %j', (builds, env) => expect(prepareBuilds(env)).toBe(builds));

test('names the way to install a git URL globally', () => {
  expect(() => prepareBuilds({ ...FROM_GIT, npm_config_global: 'true' })).toThrow('npm pack');
});
