import { z } from 'zod';
import { type Email, emailSchema, type Id, idSchema, type Name, nameSchema } from '#libs/names';
import { browserSchema, ipSchema, tokenSchema } from '../credential-store.js';
import type { JudgeJob } from '../job-store.js';
import { mailSchema, mailTroubleSchema } from '../mail-store.js';
import type { ProblemKey, Scope, SubmissionKey, WorkKey, WorkspaceKey } from '../paths.js';
import { measuredSchema, removalSchema } from '../problem-store.js';
import { blockSchema } from '../project-store.js';
import type { RejudgeKey } from '../rejudges/records.js';
import type { TaskKey } from '../task.js';
import { verificationSchema } from '../verification-store.js';
import { pullSchema, workspaceKeyOf } from '../workspace-store.js';

type Thing =
  /** One that names nothing else. */
  | { kind: 'record'; schema: z.ZodType }
  | { kind: 'mail'; schema: z.ZodType }
  | { kind: 'job'; name: string }
  | { kind: 'failure'; name: string }
  | { kind: 'token'; name: string }
  | { kind: 'index-entry'; id: Id }
  | { kind: 'version'; key: ProblemKey; number: number }
  /** A verification's path names no account, so its key's account is not to be trusted. */
  | { kind: 'submission'; of: JudgeJob['kind']; key: SubmissionKey }
  | { kind: 'judgement'; of: JudgeJob['kind']; key: SubmissionKey; number: number }
  | { kind: 'plan'; project: Name }
  | { kind: 'ledger'; project: Name }
  | { kind: 'rejudge'; key: RejudgeKey }
  | { kind: 'candidate'; key: RejudgeKey; id: Id }
  | { kind: 'trials'; key: WorkKey }
  | { kind: 'task'; key: TaskKey }
  | { kind: 'makefile'; key: WorkspaceKey; name: string }
  | { kind: 'history'; key: WorkspaceKey }
  | { kind: 'permissions'; scope: Scope; fileName: string }
  | { kind: 'user'; name: Name }
  | { kind: 'team'; name: Name }
  | { kind: 'name-claim'; name: Name }
  | { kind: 'address-claim'; email: Email }
  | { kind: 'address'; email: Email }
  | { kind: 'blocking' }
  | { kind: 'secret' }
  | { kind: 'cached' };

/** Something in a data directory that can be checked or cleaned, with its path from there. */
export type Subject = Thing & { path: string };
export type SubjectOf<K extends Subject['kind']> = Extract<Subject, { kind: K }>;

/** The parts of a path that a pattern's capitals stand for. */
interface Parts {
  PROJECT: Name;
  PROBLEM: Name;
  ACCOUNT: Name;
  WORKSPACE: string;
  PULLED: string;
  ID: Id;
  N: string;
  PERM: string;
  MK: string;
  EMAIL: string;
  ANY: string;
}

const isName = (part: string): boolean => nameSchema.safeParse(part).success;
const emailOf = (part: string): Email | undefined =>
  emailSchema.safeParse(new URLSearchParams(`=${part}`).get('')).data;

const WILDCARDS: Record<string, ((part: string) => boolean) | undefined> = {
  PROJECT: isName,
  PROBLEM: isName,
  ACCOUNT: isName,
  WORKSPACE: (part) => /^[^@]+(@[^@]+)?$/.test(part) && part.split('@').every(isName),
  PULLED: (part) => /^[^@]+@[^@]+$/.test(part) && part.split('@').every(isName),
  ID: (part) => idSchema.safeParse(part).success,
  N: (part) => /^[1-9]\d*$/.test(part),
  PERM: (part) => part.endsWith('.perm') && isName(part.slice(0, -'.perm'.length)),
  MK: (part) => /^[^+.].*\.mk$/.test(part),
  EMAIL: (part) => emailOf(part) !== undefined,
  ANY: (part) => !part.startsWith('.'),
} satisfies Record<keyof Parts, (part: string) => boolean>;

type Make = (parts: Parts) => Thing;

const record = (schema: z.ZodType) => (): Thing => ({ kind: 'record', schema });
const problemOf = ({ PROJECT, PROBLEM }: Parts): ProblemKey => ({
  project: PROJECT,
  problem: PROBLEM,
});
const rejudgeOf = ({ PROJECT, N }: Parts): RejudgeKey => ({ project: PROJECT, number: Number(N) });
const workspaceOf = (parts: Parts): WorkspaceKey =>
  workspaceKeyOf(parts.ACCOUNT, parts.WORKSPACE) as WorkspaceKey;
const pulledOf = (parts: Parts): WorkKey => workspaceKeyOf(parts.ACCOUNT, parts.PULLED) as WorkKey;

function judged(
  pattern: string,
  of: JudgeJob['kind'],
  workOf: (parts: Parts) => WorkKey,
): Record<string, Make> {
  const keyOf = (parts: Parts): SubmissionKey => ({ ...workOf(parts), id: parts.ID });
  return {
    [`${pattern}/ID`]: (parts) => ({ kind: 'submission', of, key: keyOf(parts) }),
    [`${pattern}/ID/N`]: (parts) => ({
      kind: 'judgement',
      of,
      key: keyOf(parts),
      number: Number(parts.N),
    }),
  };
}

const permissions =
  (scopeOf: (parts: Parts) => Scope): Make =>
  (parts) => ({ kind: 'permissions', scope: scopeOf(parts), fileName: parts.PERM });
const task =
  (type: TaskKey['type']): Make =>
  (parts) => ({ kind: 'task', key: { ...workspaceOf(parts), type, id: parts.ID } });

const PATTERNS = Object.entries<Make>({
  'accounts/ACCOUNT/WORKSPACE/+git+': (parts) => ({ kind: 'history', key: workspaceOf(parts) }),
  'accounts/ACCOUNT/WORKSPACE/MK': (parts) => ({
    kind: 'makefile',
    key: workspaceOf(parts),
    name: parts.MK,
  }),
  'accounts/ACCOUNT/WORKSPACE/+parent+': record(pullSchema),
  'accounts/ACCOUNT/WORKSPACE/+run+/ID': task('run'),
  'accounts/ACCOUNT/WORKSPACE/+work+/ID': task('make'),
  'accounts/ACCOUNT/PULLED/+trials+': (parts) => ({ kind: 'trials', key: pulledOf(parts) }),
  ...judged('accounts/ACCOUNT/PULLED/+trials+', 'trial', pulledOf),

  'admin/+blocking+': () => ({ kind: 'blocking' }),
  'admin/+random+': () => ({ kind: 'secret' }),
  'admin/email/EMAIL': ({ EMAIL }) => ({ kind: 'address', email: emailOf(EMAIL) as Email }),
  'admin/mail/+trouble+': () => ({ kind: 'mail', schema: mailTroubleSchema }),
  'admin/mail/ANY/ID': () => ({ kind: 'mail', schema: mailSchema }),
  'admin/owners/EMAIL': ({ EMAIL }) => ({ kind: 'address-claim', email: emailOf(EMAIL) as Email }),
  'admin/names/ACCOUNT': ({ ACCOUNT }) => ({ kind: 'name-claim', name: ACCOUNT }),
  'admin/teams/ACCOUNT': ({ ACCOUNT }) => ({ kind: 'team', name: ACCOUNT }),
  'admin/tokens/ANY': ({ ANY }) => ({ kind: 'token', name: ANY }),
  'admin/users/ACCOUNT': ({ ACCOUNT }) => ({ kind: 'user', name: ACCOUNT }),
  'admin/users/ACCOUNT/+browsers+/ANY': record(browserSchema),
  'admin/users/ACCOUNT/+ip+/ANY': record(ipSchema),
  'admin/users/ACCOUNT/+tokens+/ANY': record(tokenSchema),

  'cache/ANY/ANY/ANY': () => ({ kind: 'cached' }),
  'failures/ANY': ({ ANY }) => ({ kind: 'failure', name: ANY }),
  'jobs/ANY': ({ ANY }) => ({ kind: 'job', name: ANY }),

  'projects/PERM': permissions(() => []),
  'projects/PROJECT/PERM': permissions(({ PROJECT }) => [PROJECT]),
  'projects/PROJECT/PROBLEM/PERM': permissions(({ PROJECT, PROBLEM }) => [PROJECT, PROBLEM]),
  'projects/PROJECT/+blocked+': record(blockSchema),
  'projects/PROJECT/+plan+': ({ PROJECT }) => ({ kind: 'plan', project: PROJECT }),
  'projects/PROJECT/PROBLEM/+blocked+': record(blockSchema),
  'projects/PROJECT/PROBLEM/+measured+/N': record(measuredSchema),
  'projects/PROJECT/PROBLEM/+removed+': record(removalSchema),
  'projects/PROJECT/PROBLEM/+verified+/+records+/N': record(verificationSchema),
  ...judged('projects/PROJECT/PROBLEM/+verified+', 'verify', (parts) => ({
    ...problemOf(parts),
    account: parts.PROJECT,
  })),
  'projects/PROJECT/PROBLEM/+versions+/N': (parts) => ({
    kind: 'version',
    key: problemOf(parts),
    number: Number(parts.N),
  }),

  'solutions/+ids+/ANY/ID': ({ ID }) => ({ kind: 'index-entry', id: ID }),
  'solutions/PROJECT/+candidates+/N/ID': (parts) => ({
    kind: 'candidate',
    key: rejudgeOf(parts),
    id: parts.ID,
  }),
  'solutions/PROJECT/+ledger+': ({ PROJECT }) => ({ kind: 'ledger', project: PROJECT }),
  'solutions/PROJECT/+rejudges+/N': (parts) => ({ kind: 'rejudge', key: rejudgeOf(parts) }),
  ...judged('solutions/PROJECT/PROBLEM/ACCOUNT', 'submit', (parts) => ({
    ...problemOf(parts),
    account: parts.ACCOUNT,
  })),
}).map(([pattern, make]) => ({ steps: pattern.split('/'), make }));

/** What lies at a path, and whether anything that is known may lie beneath it. */
export function recognise(parts: readonly string[]): {
  subject: Subject | null;
  holdsMore: boolean;
} {
  const fits = (step: string | undefined, part: string): boolean =>
    WILDCARDS[step ?? '']?.(part) ?? step === part;
  const matches = PATTERNS.filter(({ steps }) =>
    parts.every((part, index) => fits(steps[index], part)),
  );
  const exact = matches.find(({ steps }) => steps.length === parts.length);
  const named = Object.fromEntries(exact?.steps.map((step, index) => [step, parts[index]]) ?? []);
  return {
    subject: exact ? { ...exact.make(named as unknown as Parts), path: parts.join('/') } : null,
    holdsMore: matches.some(({ steps }) => steps.length > parts.length),
  };
}
