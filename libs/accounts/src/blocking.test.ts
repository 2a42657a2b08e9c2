import { expect, it } from 'vitest';
import { checkBlocking, isBlocked } from './blocking.js';

it.each(['- .*@x\\.com # spam\r', '  # note\n-\t.*@x\\.com\t#spam', '- #a@x\\.com', '-#a@x\\.com'])(
  'tells a comment from a pattern in %j',
  (rules) => {
    expect([isBlocked(rules, '#a@x.com'), isBlocked(rules, 'a@y.com')]).toEqual([true, false]);
  },
);

it('names a line that could match no address, which stops no sign-in', () => {
  expect(() => checkBlocking('+ a@b\n- @x.com')).toThrow(/line 2: .*whole address/);
  expect(isBlocked('- @x.com', 'a@x.com')).toBe(false);
});
