import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readPermissionFile } from './permission-files.js';
import { decide } from './permissions.js';

const ACCOUNTS = ['ada', 'adam', 'bob'];
const GROUPS = { lab: ['adam', 'bob'] };
/** Each way to say whom, and the accounts that it means. */
const WHOM = [
  ['everyone', ACCOUNTS],
  [{ account: 'ada' }, ['ada']],
  [{ group: 'lab' }, GROUPS.lab],
  [{ group: 'constructor' }, []],
  [{ pattern: 'a.a|bo' }, ['ada']],
  [{ pattern: 'ad.*' }, ['ada', 'adam']],
];
const HOURS = {
  '2030-01-01T01:00:00Z': 1,
  '2030-01-01T07:30:00+05:30': 2,
  '2029-12-31T22:00:00-05:00': 3,
};

const time = fc.constantFrom(...Object.keys(HOURS));
const rule = fc.record(
  {
    effect: fc.constantFrom('allow', 'deny'),
    privileges: fc.subarray(['view', 'submit']),
    who: fc.constantFrom(...WHOM.map(([who]) => who)),
    except: fc.subarray(ACCOUNTS),
    from: time,
    until: time,
  },
  { requiredKeys: ['effect', 'privileges', 'who'] },
);
const rules = fc.array(rule, { maxLength: 4 });

function read(scope, permissions) {
  const content = Buffer.from(`\ufeff// Edited by hand.\r\n${JSON.stringify(permissions)}`);
  const store = { projects: { readPermissions: async () => content } };
  return readPermissionFile(store, scope, 'user.perm');
}

it('answers from saved files by the first rule that applies', async () => {
  const property = fc.asyncProperty(rules, rules, async (ofProject, ofRoot) => {
    const files = [
      await read(['p'], { rules: ofProject }),
      await read([], { groups: GROUPS, rules: ofRoot }),
    ];
    for (const [account, hour] of ACCOUNTS.flatMap((one) => [0, 1, 2, 3].map((at) => [one, at]))) {
      const applies = ({ privileges, who, except = [], from, until }) =>
        privileges.includes('view') &&
        WHOM.find(([form]) => form === who)[1].includes(account) &&
        !except.includes(account) &&
        (HOURS[from] ?? 0) <= hour &&
        hour < (HOURS[until] ?? 24);
      const now = new Date(Date.UTC(2030, 0, 1, hour));
      expect(decide(files, { account, privilege: 'view', now }).allowed).toBe(
        [...ofProject, ...ofRoot].find(applies)?.effect === 'allow',
      );
    }
  });
  await fc.assert(property, { seed: 1 });
});

it('reads no file with a faulty rule, and names the rule', async () => {
  const slip = fc.constantFrom(
    [{ effect: 'Deny' }, '.effect: '],
    [{ privileges: ['veiw'] }, '.privileges[0]: '],
    [{ who: 'ada' }, '.who: must be "everyone"'],
    [{ who: { pattern: '(' } }, '.who.pattern: '],
    [{ until: '2030-01-01 09:00' }, '.until: must be a time such as'],
    [{ untill: '2030-01-01T09:00:00Z' }, ': Unrecognized key'],
  );
  const property = fc.asyncProperty(rules, rule, slip, async (sound, last, [change, cause]) => {
    await expect(read(['p'], { rules: [...sound, { ...last, ...change }] })).rejects.toThrow(
      `p/user.perm: rules[${sound.length}]${cause}`,
    );
  });
  await fc.assert(property, { seed: 2, numRuns: 50 });
});
