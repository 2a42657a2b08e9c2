import { expect, it } from 'vitest';
import { accountsNamed } from './account-names.js';
import { applyEdit } from './edits.js';
import { lockoutTime, namedOwners } from './lockout.js';

const NOW = new Date('2030-01-01T00:00:00Z');
const owner = (who, more) => ({ effect: 'allow', privileges: ['owner'], who, ...more });
const file = (rules, groups = {}, more = {}) => ({
  rules,
  groups,
  level: 'project',
  name: 'user.perm',
  ...more,
});
const ADA = owner({ account: 'ada' });

function lockout(before, edit, others = []) {
  const [was, is] = [before, { ...before, ...applyEdit(before, edit) }].map((one) => [
    one,
    ...others,
  ]);
  return lockoutTime(was, is, namedOwners([...was, ...is]), NOW)?.toISOString();
}

it('puts a new denial first and a new allowance last, and moves a rule no further than the ends', () => {
  const [a, b] = [ADA, owner('everyone')];
  const rulesAfter = (edit) => applyEdit(file([a, b]), edit).rules;
  const denial = { ...ADA, effect: 'deny' };
  expect(rulesAfter({ kind: 'add-rule', rule: denial })).toEqual([denial, a, b]);
  expect(rulesAfter({ kind: 'add-rule', rule: a })).toEqual([a, b, a]);
  expect(rulesAfter({ kind: 'raise-rule', index: 1 })).toEqual([b, a]);
  expect(rulesAfter({ kind: 'raise-rule', index: 0 })).toEqual([a, b]);
  expect(rulesAfter({ kind: 'lower-rule', index: 1 })).toEqual([a, b]);
  expect(() => rulesAfter({ kind: 'remove-rule', index: NaN })).toThrow('no such rule');
});

it('finds each way to lock out the last owner', () => {
  const now = NOW.toISOString();
  const staff = file([owner({ group: 'staff' })], { staff: ['ada'] });
  const denial = { ...owner('everyone'), effect: 'deny' };
  expect(lockout(file([ADA]), { kind: 'remove-rule', index: 0 })).toBe(now);
  expect(lockout(file([ADA]), { kind: 'add-rule', rule: denial })).toBe(now);
  expect(lockout(file([ADA, denial]), { kind: 'lower-rule', index: 0 })).toBe(now);
  expect(lockout(staff, { kind: 'set-group', group: 'staff', members: [] })).toBe(now);
  const until = '2031-01-01T00:00:00.000Z';
  expect(lockout(file([ADA]), { kind: 'replace-rule', index: 0, rule: { ...ADA, until } })).toBe(
    until,
  );
});

it('lets an owner go where another stays', () => {
  const removal = { kind: 'remove-rule', index: 0 };
  expect(lockout(file([ADA, owner({ account: 'bob' })]), removal)).toBeUndefined();
  expect(
    lockout(file([ADA], {}, { level: 'problem' }), removal, [file([owner({ account: 'bob' })])]),
  ).toBeUndefined();
  expect(
    lockout(file([ADA]), removal, [file([owner('everyone')], {}, { name: 'bob.perm' })]),
  ).toBeUndefined();
});

it('reads a pasted list that is as long as a form allows', async () => {
  const store = { emails: { owner: async (email) => email.split('@')[0] } };
  const text = `"Lovelace, Ada" <ada@example.edu>,${' '.repeat(250_000)}, Tim B <tim@example.edu>`;
  expect(await accountsNamed(store, text)).toEqual(['ada', 'tim']);
});
