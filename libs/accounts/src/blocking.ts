import { RE2JS } from 're2js';
import { messageOf } from '#libs/errors';
import type { Email, Name } from '#libs/names';

interface Rule {
  blocks: boolean;
  pattern: RE2JS;
  /** Its file and line, for messages. */
  place: string;
}

/** A line that cannot be read throws when it is reached, since skipping it could let anyone in. */
function* rulesIn(rules: string): Generator<Rule> {
  for (const [index, text] of rules.split('\n').entries()) {
    // An address holds no space, so no pattern needs one before a #.
    const line = text.replace(/(^|(?<![-+])\s)#.*/, '').trim();
    if (line === '') continue;
    const place = `admin/+blocking+, line ${index + 1}`;
    try {
      const [, sign, pattern] = /^([-+])\s*(\S.*)$/.exec(line) ?? [];
      if (!pattern) throw new Error('it must be "+ PATTERN" or "- PATTERN"');
      yield {
        blocks: sign === '-',
        pattern: RE2JS.compile(pattern, RE2JS.CASE_INSENSITIVE),
        place,
      };
    } catch (cause) {
      throw new Error(`${place}: ${messageOf(cause)}`, { cause });
    }
  }
}

/** Applies the text of admin/+blocking+: lines "+ RE" and "- RE", of which the first to match the whole address decides. */
export function isBlocked(rules: string, email: Email): boolean {
  for (const { blocks, pattern } of rulesIn(rules)) if (pattern.matches(email)) return blocks;
  return false;
}

/** Throws for the first line that cannot be read or can match no address, and otherwise counts the rules. */
export function checkBlocking(rules: string): number {
  const all = [...rulesIn(rules)];
  const futile = all.find(({ pattern }) => pattern.pattern().startsWith('@'));
  if (!futile) return all.length;
  throw new Error(`${futile.place}: a pattern must match the whole address. Begin it with ".*@".`);
}

export function accountBlocked(uid: Name): string {
  return `An administrator has blocked the account ${uid}.`;
}
