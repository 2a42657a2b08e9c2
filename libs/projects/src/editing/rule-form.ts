import { DateTime, IANAZone } from 'luxon';
import { Refusal } from '#libs/errors';
import { formatTime, parseName } from '#libs/names';
import type { Store } from '#libs/store';
import { isPattern } from '../patterns.js';
import type { Privilege, Rule } from '../permissions.js';
import { accountNamed } from './account-names.js';

/** A rule as a person fills it in. */
export interface RuleForm {
  effect: string;
  /** everyone, group, account or pattern. */
  who: string;
  name: string;
  privileges: Privilege[];
  /** Local times, or nothing. */
  from: string;
  until: string;
  /** Of those times; the site's own where it is not a zone. */
  zone: string;
}

const MAX_PATTERN = 200;

export function readTime(text: string, zone: string): string | undefined {
  if (text.trim() === '') return undefined;
  const time = DateTime.fromISO(
    text.trim().replace(' ', 'T'),
    IANAZone.isValidZone(zone) ? { zone } : {},
  );
  if (time.isValid && time.year >= 1970 && time.year < 9999) return formatTime(time.toJSDate());
  throw new Refusal('invalid', `${JSON.stringify(text)} is not a time such as 2030-01-15 09:00.`);
}

async function whoOf(store: Store, form: RuleForm): Promise<Rule['who']> {
  const name = form.name.trim();
  switch (form.who) {
    case 'everyone':
      return 'everyone';
    case 'group':
      return { group: parseName(name, 'a group') };
    case 'account':
      return { account: await accountNamed(store, name) };
    case 'pattern':
      if (name !== '' && name.length <= MAX_PATTERN && isPattern(name)) return { pattern: name };
      throw new Refusal(
        'invalid',
        `${JSON.stringify(name)} is not a regular expression of up to ${MAX_PATTERN} characters.`,
      );
    default:
      throw new Refusal('invalid', 'Choose whom the rule is for.');
  }
}

export async function readRuleForm(store: Store, form: RuleForm): Promise<Rule> {
  const { effect, privileges } = form;
  if (effect !== 'allow' && effect !== 'deny')
    throw new Refusal('invalid', 'Choose whether the rule allows or denies.');
  if (privileges.length === 0) throw new Refusal('invalid', 'Tick at least one privilege.');
  const [from, until] = [readTime(form.from, form.zone), readTime(form.until, form.zone)];
  if (from && until && Date.parse(until) <= Date.parse(from))
    throw new Refusal('invalid', 'The rule would end before it begins.');
  return { effect, privileges, who: await whoOf(store, form), from, until };
}
