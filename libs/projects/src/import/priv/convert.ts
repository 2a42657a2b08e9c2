import { isDeepStrictEqual } from 'node:util';
import { Refusal } from '#libs/errors';
import { formatTime, nameSchema } from '#libs/names';
import type { Permissions, Rule } from '../../permissions.js';
import { and, type Condition, not, or, type Term } from './condition.js';
import { at, type Grant, type PrivFile, PrivReader } from './priv-file.js';

export interface Conversion {
  permissions: Permissions;
  warnings: string[];
}

const PULLING = ['pull-new', 're-pull'] as const;
const MAX_RULES = 1000;

/**
 * The rules of one of our files, from the `own` +priv+ files. The original reads the `wider` ones
 * before them, and we after. `known` are the groups that our file can see already.
 */
export function convertPriv(
  wider: PrivFile[],
  own: PrivFile[],
  known: Permissions['groups'] = {},
): Conversion {
  const reader = new PrivReader();
  const earlier = wider.flatMap((file) => reader.read(file));
  reader.warnings.length = 0;
  const later = own.flatMap((file) => reader.read(file));
  const widerGrants = [...earlier, ...submitting([], earlier)];
  const ownGrants = [...later, ...submitting(earlier, later)];

  // Where the two disagree the wider must still come first, so its lines are repeated here.
  const disputed = widerGrants.filter(({ privilege, isAllowed }) =>
    ownGrants.some((grant) => grant.privilege === privilege && grant.isAllowed !== isAllowed),
  );
  const repeated = widerGrants.filter(({ privilege }) =>
    disputed.some((grant) => grant.privilege === privilege),
  );
  const writer = new RuleWriter(reader.lists(), known);
  for (const grant of [...repeated, ...ownGrants]) at(grant.where, () => writer.add(grant));
  return { permissions: writer.permissions, warnings: reader.warnings };
}

/** Whoever may pull may submit, and whoever is denied both ways of pulling may not. */
function submitting(earlier: Grant[], own: Grant[]): Grant[] {
  const last = own.findLast(({ privilege }) => PULLING.some((pull) => pull === privilege));
  if (!last) return [];
  const grants: Grant[] = [];
  const denials = PULLING.map((pull) => {
    let denied: Condition = [];
    for (const grant of [...earlier, ...own].filter(({ privilege }) => privilege === pull)) {
      at(grant.where, () => {
        if (!grant.isAllowed) denied = or(denied, grant.condition);
        else if (own.includes(grant))
          grants.push({
            ...grant,
            privilege: 'submit',
            condition: and(grant.condition, not(denied)),
          });
      });
    }
    return denied;
  });
  // A denial that no rule can state is safe to drop, since no rule here allows what it denies.
  const denied = at(last.where, () => and(...denials)).filter(({ patterns }) => !patterns[1]);
  return [...grants, { ...last, privilege: 'submit', isAllowed: false, condition: denied }];
}

class RuleWriter {
  readonly permissions: Permissions = { groups: {}, rules: [] };

  constructor(
    private readonly lists: ReadonlyMap<string, string[]>,
    private readonly known: Permissions['groups'],
  ) {}

  add({ isAllowed, privilege, condition }: Grant): void {
    const { rules } = this.permissions;
    for (const term of condition) {
      const { except, from, until } = term;
      const rule: Rule = {
        effect: isAllowed ? 'allow' : 'deny',
        privileges: [privilege],
        who: this.whoOf(term),
        ...(except.length > 0 && { except }),
        ...(Number.isFinite(from) && { from: formatTime(new Date(from)) }),
        ...(Number.isFinite(until) && { until: formatTime(new Date(until)) }),
      };
      // It may join an earlier rule, unless one between them says the opposite.
      const opposed = rules.findLastIndex(
        ({ effect, privileges }) => effect !== rule.effect && privileges.includes(privilege),
      );
      const twin = rules
        .slice(opposed + 1)
        .find((other) => isDeepStrictEqual({ ...other, privileges: [privilege] }, rule));
      if (twin) twin.privileges = [...new Set([...twin.privileges, privilege])];
      else if (rules.push(rule) > MAX_RULES)
        throw new Refusal('invalid', `it takes the file over ${MAX_RULES} rules`);
    }
  }

  private whoOf({ names, patterns: [pattern, second] }: Term): Rule['who'] {
    if (second) {
      const cause = `it applies to the names that match both ${pattern ?? ''} and ${second}`;
      throw new Refusal('invalid', `${cause}, and a rule has one pattern. Write the two as one`);
    }
    if (!names) return pattern ? { pattern } : 'everyone';
    const members = names.map((name) => nameSchema.parse(name));
    const [group] = [...this.lists].find(([, list]) => isDeepStrictEqual(list, names)) ?? [];
    // A group that the site has already keeps its own members.
    const isTaken = group !== undefined && Object.hasOwn(this.known, group);
    if (group && (!isTaken || isDeepStrictEqual(this.known[group], names))) {
      if (!isTaken) this.permissions.groups[group] = members;
      return { group: nameSchema.parse(group) };
    }
    return members[0] && !members[1] ? { account: members[0] } : { pattern: names.join('|') };
  }
}
