import { text } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { templates } from '#libs/problems';
import { ACTIONS } from './actions.js';

it.each([
  ['!!## A comment.\n1 2\n', /^$/],
  ['1 2\n!! Meant as input?\n', /^00-sum.in: lines that start with !! are dropped/],
])('makes an input without a generator of %j, and warns only of an odd line', async (test, log) => {
  const template = templates().find(({ name }) => name === 'X.in->X.sin');
  const staging = { stream: () => [Buffer.from(test)] };
  const step = { template, input: '00-sum.in', target: '00-sum.sin', program: null };
  const deed = await ACTIONS.run({ staging }, step, {});
  expect(await text(deed.content)).toBe('1 2\n');
  expect(deed.log).toMatch(log);
});
