import { RE2JS } from 're2js';
import { messageOf } from '#libs/errors';
import type { Email } from '#libs/names';

/**
 * Applies the text of admin/+blocking+: lines "+ RE" and "- RE", of which the first to match the
 * whole address decides. A line that cannot be read throws, since skipping it could let anyone in.
 */
export function isBlocked(rules: string, email: Email): boolean {
  for (const [index, text] of rules.split('\n').entries()) {
    const line = text.trim();
    if (line === '' || line.startsWith('#')) continue;
    try {
      const [, sign, pattern] = /^([-+])\s*(\S.*)$/.exec(line) ?? [];
      if (!pattern) throw new Error('it must be "+ PATTERN" or "- PATTERN"');
      if (RE2JS.compile(pattern, RE2JS.CASE_INSENSITIVE).matches(email)) return sign === '-';
    } catch (cause) {
      throw new Error(`admin/+blocking+, line ${index + 1}: ${messageOf(cause)}`, { cause });
    }
  }
  return false;
}
