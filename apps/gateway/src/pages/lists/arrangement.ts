import type { Arrangement } from '#libs/projects';
import type { Fields } from '../../http/form.js';
import { type ActionReply, data, redirect } from '../../ui/reply.js';

export const anchorOf = (entry: string): string => `entry-${entry}`;

/** The script sends a whole order. Without it, the button that was pressed names one entry. */
export function arrangementOf({ order, up, down = '' }: Fields): Arrangement {
  if (order !== undefined) return { order: order.match(/\S+/g) ?? [] };
  return up === undefined ? { entry: down, by: 1 } : { entry: up, by: -1 };
}

export function arranged(path: string, how: Arrangement, revision: string): ActionReply {
  if ('order' in how) return data({ revision });
  return redirect(
    `${path}#${anchorOf(how.entry)}`,
    `Moved ${how.entry} ${how.by < 0 ? 'up' : 'down'}.`,
  );
}
