import { Refusal } from '#libs/errors';
import type { Email } from '#libs/names';
import type { Profile } from '#libs/store';
import { oneLine } from '#libs/text';

const MAX_PROFILE_TEXT = 100;
const PROFILE_LABELS = { full_name: 'name', organization: 'organisation', location: 'location' };

/** Each field as one line of plain text. */
export function cleanProfile(fields: Partial<Profile>): Profile {
  const clean = (field: keyof Profile): string => {
    const text = oneLine(fields[field] ?? '');
    if (text.length <= MAX_PROFILE_TEXT) return text;
    throw new Refusal(
      'invalid',
      `The ${PROFILE_LABELS[field]} may have ${MAX_PROFILE_TEXT} characters at most.`,
    );
  };
  return {
    full_name: clean('full_name'),
    organization: clean('organization'),
    location: clean('location'),
  };
}

/** All that other users see of an address. */
export function maskEmail(email: Email): string {
  return `...${email.slice(email.lastIndexOf('@'))}`;
}
