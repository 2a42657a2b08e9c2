import { expect, it } from 'vitest';
import { decide, permissionsSchema } from './permissions.js';

const rule = (effect, privilege, who = 'everyone', more = {}) => ({
  effect,
  privileges: [privilege],
  who,
  ...more,
});
const file = (level, rules, groups) => ({
  ...permissionsSchema.parse({ rules, groups }),
  level,
  name: 'user.perm',
});
const may = (files, account, privilege = 'submit', now = '2030-01-01T00:00:00Z') =>
  decide(files, { account, privilege, now: new Date(now) }).allowed;

it('says no where no rule applies', () => {
  expect(may([], 'ada')).toBe(false);
  expect(may([file('root', [rule('allow', 'view')])], 'ada')).toBe(false);
});

it('takes the first rule that applies, and names it', () => {
  const files = [
    file('problem', [rule('deny', 'submit', { account: 'ada' })]),
    file('project', [rule('allow', 'submit')]),
  ];
  expect([may(files, 'ada'), may(files, 'bob')]).toEqual([false, true]);
  expect(decide(files, { account: 'bob', privilege: 'submit', now: new Date() }).reason.file).toBe(
    files[1],
  );
});

it("matches a pattern against the whole name, and a group from the rule's file or a wider one", () => {
  const files = [
    file(
      'problem',
      [rule('allow', 'submit', { group: 'lab' }), rule('allow', 'view', { pattern: 'ta-\\d+' })],
      { staff: ['eve'] },
    ),
    file(
      'project',
      [
        rule('allow', 'owner', { group: 'staff' }),
        rule('allow', 'submit', { group: 'constructor' }),
      ],
      { lab: ['ada'], staff: [] },
    ),
  ];
  expect(['ada', 'eve'].map((name) => may(files, name))).toEqual([true, false]);
  expect(['ta-1', 'ta-1x', 'beta-1'].map((name) => may(files, name, 'view'))).toEqual([
    true,
    false,
    false,
  ]);
});

it('applies a timed rule from its start until just before its end', () => {
  const window = { from: '2030-01-01T09:00:00+01:00', until: '2030-01-01T10:00:00Z' };
  const files = [file('project', [rule('allow', 'submit', 'everyone', window)])];
  const at = (time) => may(files, 'ada', 'submit', `2030-01-01T${time}Z`);
  expect(['07:59:59', '08:00:00', '09:59:59', '10:00:00'].map(at)).toEqual([
    false,
    true,
    true,
    false,
  ]);
});

it("lets a project's owners do everything, whatever a problem says", () => {
  const files = [
    file('problem', [rule('deny', 'owner'), rule('deny', 'submit')]),
    file('project', [rule('allow', 'owner', { account: 'ada' })]),
  ];
  expect([may(files, 'ada'), may(files, 'bob')]).toEqual([true, false]);
});

it('refuses a rule that it might misread', () => {
  for (const broken of [
    rule('allow', 'sumbit'),
    rule('allow', 'view', { pattern: '(' }),
    rule('deny', 'view', 'everyone', { untill: '' }),
  ]) {
    expect(permissionsSchema.safeParse({ rules: [broken] }).success).toBe(false);
  }
});
