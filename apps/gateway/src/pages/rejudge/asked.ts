import { type RejudgeTarget, targetSchema } from '#libs/store';
import type { Fields } from '../../http/form.js';

/** The one thing that the fields name; null where they name none, or several. */
export function targetOf(fields: Fields): RejudgeTarget | null {
  const [target, other] = targetSchema.shape.type.options.flatMap((type) => {
    const name = fields[type]?.trim();
    return name ? { type, name } : [];
  });
  return target && !other ? target : null;
}

/** A drop-down has one name, so its value has the field's too, as in "problem:sum". */
export const choiceOf = ({ type, name }: RejudgeTarget): string => `${type}:${name}`;

export function withChoice({ what = '', ...fields }: Fields): Fields {
  const [type = '', name] = what.split(':');
  return { ...fields, [type]: name };
}

export const beforeOf = (text = ''): number => (/^\d{1,9}$/.test(text) ? Number(text) : Infinity);
