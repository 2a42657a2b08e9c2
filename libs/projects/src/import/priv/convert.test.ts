import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decide, permissionsSchema } from '../../permissions.js';
import { convertPriv } from './convert.js';

const ACCOUNTS = ['ann', 'al', 'bob', 'bea', 'cyd'];
const PRIVILEGES = ['pull-new', 're-pull', 'download'];
const TIMES = ['2030-01-10T00:00UTC', '2030-01-20T00:00:00EST'];
const instant = (time) => Date.parse(time.replace('UTC', 'Z').replace('EST', '-05:00'));
const NOWS = ['05', '15', '25'].map((day) => new Date(`2030-01-${day}T12:00Z`));

/** As the original reads them: the first line to set a key wins, and bounds end with their file. */
function interpret(texts, account, now) {
  const signs = new Map();
  for (const text of texts) {
    const open = { '<': true, '>': true };
    for (const [sign, key, whom] of text
      .split('\n')
      .filter(Boolean)
      .map((line) => line.split(' '))) {
      if (whom[0] === '@' ? signs.get(whom) !== '+' : !new RegExp(`^(${whom})$`).test(account))
        continue;
      if (sign in open) open[sign] = key === 'ALWAYS' || now < instant(key) === (sign === '<');
      else if (open['<'] && open['>'] && !signs.has(key)) signs.set(key, sign);
    }
  }
  return (privilege) => signs.get(privilege) === '+';
}

function convert([root, project, problem]) {
  const wider = [root, project].map((text, index) => ({ label: `wide${index}`, text }));
  const ofProject = convertPriv([], wider).permissions;
  const ofProblem = convertPriv(
    wider,
    [{ label: 'own', text: problem }],
    ofProject.groups,
  ).permissions;
  return [
    { ...permissionsSchema.parse(ofProblem), level: 'problem' },
    { ...permissionsSchema.parse(ofProject), level: 'project' },
  ];
}

const one = (text, known) => convertPriv([], [{ label: 'p/+priv+', text }], known);

describe('+priv+ files', () => {
  it('give the answers of the original, or are refused', () => {
    const whom = fc.constantFrom('.*', 'a.*', '.*b.*', 'ann', 'bob|cyd', '(al|bea)', '@g', '@h');
    const line = fc.oneof(
      {
        weight: 3,
        arbitrary: fc.tuple(
          fc.constantFrom('+', '+', '-'),
          fc.constantFrom(...PRIVILEGES, '@g', '@h'),
          whom,
        ),
      },
      {
        weight: 1,
        arbitrary: fc.tuple(fc.constantFrom('<', '>'), fc.constantFrom(...TIMES, 'ALWAYS'), whom),
      },
    );
    const file = fc
      .array(line, { maxLength: 7 })
      .map((lines) => lines.map((words) => words.join(' ')).join('\n'));
    let converted = 0;
    for (const texts of fc.sample(fc.tuple(file, file, file), { seed: 5, numRuns: 600 })) {
      let files;
      try {
        files = convert(texts);
      } catch (error) {
        expect(error.message).toMatch(/^\w+:\d+: it applies to the names that match both/);
        continue;
      }
      converted++;
      const wrong = [];
      for (const account of ACCOUNTS) {
        for (const now of NOWS) {
          for (const depth of [2, 3]) {
            const had = interpret(texts.slice(0, depth), account, now);
            for (const privilege of [...PRIVILEGES, 'submit']) {
              const expected =
                privilege === 'submit' ? had('pull-new') || had('re-pull') : had(privilege);
              const { allowed } = decide(files.slice(3 - depth), { account, privilege, now });
              if (allowed !== expected) wrong.push({ account, now, depth, privilege });
            }
          }
        }
      }
      expect(wrong, texts.join('\n--\n')).toEqual([]);
    }
    expect(converted).toBeGreaterThan(500);
  });

  it('keep a list of names as a group, in one rule', () => {
    const text =
      '# Class\n+ @class ann\n+ @class bob\n> 2030-01-10T09:00EST .*\n+ show @class\n+ pull-new @class';
    const { groups, rules } = one(text).permissions;
    expect(groups).toEqual({ class: ['ann', 'bob'] });
    expect(rules).toMatchObject([
      { privileges: ['show', 'pull-new', 'submit'], who: { group: 'class' } },
    ]);
    expect(Date.parse(rules[0].from)).toBe(Date.parse('2030-01-10T14:00Z'));
    expect(one(text, { class: ['eve'] }).permissions.rules[0].who).toEqual({ pattern: 'ann|bob' });
  });

  it('warn of what means something else here', () => {
    expect(one('+ view .*\n+ create-project ann\n- show @lost').warnings).toEqual([
      expect.stringMatching(/:1: .*opens the statement/),
      expect.stringMatching(/:2: create-project is left out/),
      expect.stringMatching(/:3: .*@lost/),
    ]);
  });

  it.each([
    ['\n+ show', /p\/\+priv\+:2: a line is/],
    ['+ fly .*', /:1: fly is not a privilege/],
    ['+ show (?!bob).*', /:1: .*look-around/],
    ['> 2030-01-10T09:00IST .*', /:1: .* is not a time/],
    ['> 2030-13-01T09:00EST .*', /:1: .* is not a time/],
  ])('refuse %j', (text, cause) => expect(() => one(text)).toThrow(cause));
});
