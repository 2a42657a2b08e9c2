import { Refusal } from '#libs/errors';
import { nameSchema, parseTime } from '#libs/names';
import { isPattern } from '../../patterns.js';
import { type Privilege, PRIVILEGES } from '../../permissions.js';
import { ALWAYS, and, before, type Condition, matching, not, or, since } from './condition.js';

export const PRIV = '+priv+';

export interface PrivFile {
  label: string;
  text: string;
}

/** A line that allows or denies, with its groups and time bounds worked into its condition. */
export interface Grant {
  isAllowed: boolean;
  privilege: Privilege;
  condition: Condition;
  /** Its file and line. */
  where: string;
}

const MAX_LINES = 2000;
const OF_THE_SITE = ['create-project', 'create-contest'];
/** The original has neither. */
const OURS: readonly string[] = ['submit', 'view-submissions'];
const TIME = /^(\d{4}-\d\d-\d\d)(?:T(\d\d?:\d\d)(:\d\d)?(Z|UTC|GMT|[ECMP][SD]T|[-+][\d:]+)?)?$/;

function fault(cause: string): never {
  throw new Refusal('invalid', cause);
}

/** Names the line in a refusal. */
export function at<T>(where: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof Refusal ? new Refusal('invalid', `${where}: ${error.message}.`) : error;
  }
}

function timeOf(text: string): number {
  const [, date, clock = '00:00', seconds = ':00', zone = ''] = TIME.exec(text) ?? [];
  const time = date && parseTime(`${date}T${clock.padStart(5, '0')}${seconds}${zone}`);
  if (time) return time.getTime();
  return fault(`${text} is not a time such as 2025-09-01T09:00EDT or 2025-09-01T09:00+02:00`);
}

/** Reads files in the original's order, the widest first: a group holds in all that follow. */
export class PrivReader {
  readonly warnings: string[] = [];
  private readonly groups = new Map<string, { members: Condition; barred: Condition }>();
  private bounds = { '<': ALWAYS, '>': ALWAYS };

  read({ label, text }: PrivFile): Grant[] {
    this.bounds = { '<': ALWAYS, '>': ALWAYS };
    const lines = text
      .trimEnd()
      .split('\n')
      .map((line) => line.trim());
    if (lines.length > MAX_LINES) fault(`${label} has over ${MAX_LINES} lines.`);
    return lines.flatMap((line, index) => {
      const where = `${label}:${index + 1}`;
      return line === '' || line.startsWith('#') ? [] : at(where, () => this.line(line, where));
    });
  }

  /** The groups that are plain lists of names, as ours are. */
  lists(): Map<string, string[]> {
    const lists = new Map<string, string[]>();
    for (const [name, { members }] of this.groups) {
      const [term, other] = members;
      if (term?.names && !other) lists.set(name.slice(1), term.names);
    }
    return lists;
  }

  private line(line: string, where: string): Grant[] {
    const [, sign, key = '', matcher = ''] = /^([-+<>])\s+(\S+)\s+(\S+)$/.exec(line) ?? [];
    if (!sign) fault('a line is + or - with a privilege, or < or > with a time, and then whom');
    const matched = this.matched(matcher, where);
    if (sign === '<' || sign === '>') {
      const open = key === 'ALWAYS' ? ALWAYS : (sign === '<' ? before : since)(timeOf(key));
      // Those whom the line matches get its bound, and the others keep theirs.
      this.bounds[sign] = and(or(not(matched), open), or(matched, this.bounds[sign]));
      return [];
    }
    const condition = and(matched, this.bounds['<'], this.bounds['>']);
    if (key.startsWith('@')) {
      const { members = [], barred = [] } = this.group(key) ?? {};
      this.groups.set(key, {
        members: sign === '+' ? or(members, and(condition, not(barred))) : members,
        barred: sign === '-' ? or(barred, condition) : barred,
      });
      return [];
    }
    if (OF_THE_SITE.includes(key)) {
      this.warnings.push(`${where}: ${key} is left out, since an import changes one project only.`);
      return [];
    }
    const privilege = PRIVILEGES.find((known) => known === key && !OURS.includes(known));
    if (!privilege) fault(`${key} is not a privilege of a ${PRIV} file`);
    if (privilege === 'view' && sign === '+')
      this.warnings.push(`${where}: here view opens the statement and samples, not only the log.`);
    return [{ isAllowed: sign === '+', privilege, condition, where }];
  }

  private matched(matcher: string, where: string): Condition {
    if (!matcher.startsWith('@')) {
      if (isPattern(matcher)) return matching(matcher);
      fault(`${matcher} is not a regular expression, or uses look-around or back-references`);
    }
    const group = this.group(matcher);
    if (!group) this.warnings.push(`${where}: no earlier line defines ${matcher}, so it is empty.`);
    return group?.members ?? [];
  }

  private group(key: string): { members: Condition; barred: Condition } | undefined {
    if (!nameSchema.safeParse(key.slice(1)).success) fault(`${key} cannot name a group`);
    return this.groups.get(key);
  }
}
