import { z } from 'zod';
import { type Name, nameSchema, timeSchema } from '#libs/names';
import { isPattern, matches } from './patterns.js';

export const SHARED_PERMISSIONS = 'user.perm';

export const PRIVILEGES = [
  ...['owner', 'create-project', 'show', 'view', 'submit', 'view-submissions'],
  ...['push-new', 're-push', 'pull-new', 're-pull', 'pull-all', 'first-failed'],
  ...['copy-from', 'copy-to', 'download', 'block'],
  ...['publish-own', 'publish-all', 'unpublish-own', 'unpublish-all'],
] as const;
export type Privilege = (typeof PRIVILEGES)[number];

/** What a student needs. */
export const SOLVING: readonly Privilege[] = ['show', 'view', 'pull-new', 're-pull', 'submit'];

const patternSchema = z.string().refine(isPattern, 'is not a regular expression');

const ruleSchema = z.strictObject({
  effect: z.enum(['allow', 'deny']),
  privileges: z.array(z.enum(PRIVILEGES)),
  who: z.union(
    [
      z.literal('everyone'),
      z.strictObject({ account: nameSchema }),
      z.strictObject({ group: nameSchema }),
      z.strictObject({ pattern: patternSchema }),
    ],
    'must be "everyone", {"account": NAME}, {"group": NAME} or {"pattern": PATTERN}',
  ),
  /** Patterns of names that the rule passes over. */
  except: z.array(patternSchema).optional(),
  from: timeSchema.optional(),
  until: timeSchema.optional(),
});
export type Rule = z.infer<typeof ruleSchema>;

export const permissionsSchema = z.strictObject({
  groups: z.record(z.string(), z.array(nameSchema)).default({}),
  rules: z.array(ruleSchema).default([]),
});
export type Permissions = z.infer<typeof permissionsSchema>;

export interface PermissionFile extends Permissions {
  level: 'problem' | 'project' | 'root';
  name: string;
}

export interface Question {
  account: Name;
  /** The person in a team's or a host's account. What is denied to them stays denied there. */
  user?: Name;
  privilege: Privilege;
  now: Date;
}

export interface Decision {
  allowed: boolean;
  /** Null where no rule applies. */
  reason: { file: PermissionFile; rule: Rule } | null;
}

function covers(who: Rule['who'], account: Name, files: readonly PermissionFile[]): boolean {
  if (who === 'everyone') return true;
  if ('account' in who) return who.account === account;
  if ('pattern' in who) return matches(who.pattern, account);
  const definer = files.find(({ groups }) => Object.hasOwn(groups, who.group));
  return definer?.groups[who.group]?.includes(account) ?? false;
}

function firstRule(files: readonly PermissionFile[], question: Question): Decision {
  const { account, user = account } = question;
  const now = question.now.getTime();
  for (const [index, file] of files.entries()) {
    const rule = file.rules.find(
      ({ effect, privileges, who, except, from, until }) =>
        privileges.includes(question.privilege) &&
        (!from || Date.parse(from) <= now) &&
        (!until || now < Date.parse(until)) &&
        // A rule sees its own file's groups and wider ones: a problem cannot redefine its project's.
        [account, effect === 'deny' ? user : account].some(
          (name) =>
            covers(who, name, files.slice(index)) &&
            !except?.some((pattern) => matches(pattern, name)),
        ),
    );
    if (rule) return { allowed: rule.effect === 'allow', reason: { file, rule } };
  }
  return { allowed: false, reason: null };
}

/** Whether the account owns the project, or the whole site. */
export function ownsProject(
  files: readonly PermissionFile[],
  question: Omit<Question, 'privilege'>,
): Decision {
  const wider = files.filter(({ level }) => level !== 'problem');
  return firstRule(wider, { ...question, privilege: 'owner' });
}

/** `files` come in reading order: problem, project, root, and an account's own before user.perm. */
export function decide(files: readonly PermissionFile[], question: Question): Decision {
  // No rule of a problem can shut out the owners of its project.
  const ownership = ownsProject(files, question);
  if (ownership.allowed) return ownership;
  const ofProblem = firstRule(files, { ...question, privilege: 'owner' });
  return ofProblem.allowed ? ofProblem : firstRule(files, question);
}
