import { type Board, findTeam, pagesOf } from '#libs/contests';
import type { Fields } from '../../../http/form.js';
import { pageNumber } from '../../../ui/pager.js';
import { redirect, type RedirectReply } from '../../../ui/reply.js';
import type { Sheet } from './scoreboard.view.js';

/** The page of a board that a query asks for: by its number, a team's ID, or a name to find. */
export function sheetOf(board: Board, path: string, query: Fields): Sheet | RedirectReply {
  const view = query.view === 'public' ? query.view : undefined;
  const wanted = query.find?.trim().toLowerCase();
  const named =
    wanted &&
    (findTeam(board, ({ name }) => name.toLowerCase() === wanted) ??
      findTeam(board, ({ name }) => name.toLowerCase().includes(wanted)));
  if (named) {
    const { id } = named.row.team;
    return redirect(`${path}?${view ? 'view=public&' : ''}team=${id}#team-${id}`);
  }
  const found = query.team ? findTeam(board, ({ id }) => id === query.team) : null;
  const page = found?.page ?? Math.min(pageNumber(query.page), pagesOf(board.standings.size));
  return { board, page, view, missing: wanted ? query.find : undefined };
}
