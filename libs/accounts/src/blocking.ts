import { RE2JS } from 're2js';
import { messageOf } from '#libs/errors';
import type { Email, Name } from '#libs/names';

interface Rule {
  blocks: boolean;
  pattern: RE2JS;
}

/** A line that cannot be read throws when it is reached, since skipping it could let anyone in. */
function* rulesIn(rules: string): Generator<Rule> {
  for (const [index, text] of rules.split('\n').entries()) {
    const line = text.trim();
    if (line === '' || line.startsWith('#')) continue;
    try {
      const [, sign, pattern] = /^([-+])\s*(\S.*)$/.exec(line) ?? [];
      if (!pattern) throw new Error('it must be "+ PATTERN" or "- PATTERN"');
      yield { blocks: sign === '-', pattern: RE2JS.compile(pattern, RE2JS.CASE_INSENSITIVE) };
    } catch (cause) {
      throw new Error(`admin/+blocking+, line ${index + 1}: ${messageOf(cause)}`, { cause });
    }
  }
}

/** Applies the text of admin/+blocking+: lines "+ RE" and "- RE", of which the first to match the whole address decides. */
export function isBlocked(rules: string, email: Email): boolean {
  for (const { blocks, pattern } of rulesIn(rules)) if (pattern.matches(email)) return blocks;
  return false;
}

/** Throws for the first line that cannot be read, and otherwise counts the rules. */
export function checkBlocking(rules: string): number {
  return [...rulesIn(rules)].length;
}

export function accountBlocked(uid: Name): string {
  return `An administrator has blocked the account ${uid}.`;
}
