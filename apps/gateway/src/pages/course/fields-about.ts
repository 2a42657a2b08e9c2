import type { Fields } from '../../http/form.js';

/** Those named "field:subject", by their field alone. */
export function fieldsAbout(fields: Fields, subject: string): Fields {
  const suffix = `:${subject}`;
  return Object.fromEntries(
    Object.entries(fields)
      .filter(([name]) => name.endsWith(suffix))
      .map(([name, value]) => [name.slice(0, -suffix.length), value]),
  );
}
