/* The objects that a contest makes as it runs. */
import { formatReltime } from '../standings/reltime.js';
import { worthOf } from '../worth.js';
import { type ClicsObject, clicsId, judgementId, languageId, problemId, timeOf } from './forms.js';
import type { ContestView, Shown } from './view.js';

export const ARCHIVE_NAME = 'files.zip';

export function submissionOf({ plan }: ContestView, shown: Shown): ClicsObject {
  const { id, language, problem, receivedMs } = shown.entry;
  const href = `contests/${clicsId(plan.project)}/submissions/${id}/files`;
  return {
    id,
    language_id: languageId(language),
    problem_id: problemId(problem),
    team_id: shown.participant.id,
    time: timeOf(receivedMs),
    contest_time: formatReltime(shown.ms),
    entry_point: null,
    files: shown.isOpen ? [{ href, filename: ARCHIVE_NAME, mime: 'application/zip' }] : [],
  };
}

/** Only the time at which one ended is recorded, so it stands for the start too. */
export function judgementsOf(view: ContestView, { entry, set, marks }: Shown): ClicsObject[] {
  return marks.map((mark, index) => {
    const ms = Date.parse(mark.judgedAt);
    const [time, contestTime] = [timeOf(ms), formatReltime(ms - view.board.clock.startMs)];
    return {
      id: judgementId(entry.id, mark.number),
      submission_id: entry.id,
      judgement_type_id: mark.verdict,
      ...(view.isByPoints && { score: worthOf(mark, set.points) }),
      current: index === marks.length - 1,
      start_time: time,
      start_contest_time: contestTime,
      end_time: time,
      end_contest_time: contestTime,
      ...(view.isJury && { max_run_time: mark.slowestMs / 1000 }),
    };
  });
}

/**
 * For the jury and the teams, as on the pages: an announcement may give a problem away. None refers
 * to a team, a problem or a question that the viewer does not have.
 */
export function clarificationsOf(view: ContestView): ClicsObject[] {
  const { plan, viewer, board } = view;
  if (!view.isJury && viewer.team === null) return [];
  const mayRead = (team: string | null): boolean =>
    team === null || (view.isJury ? Boolean(board.standings.rowOf(team)) : team === viewer.team);
  const messages = plan.messages.filter(({ from, to }) => mayRead(from ?? to));
  const ids = new Set(messages.map(({ id }) => id));
  const problems = new Set(view.problems.map(({ problem }) => problem));
  return messages.map(({ id, from, to, replyTo, problem, text, at }) => ({
    id: clicsId(id),
    from_team_id: from,
    // The specification's text has one name and its schema another. To a tool that missed the one
    // that it knows, a private answer would seem to be for everyone.
    ...(to !== null && { to_team_id: to, to_team_ids: [to] }),
    reply_to_id: replyTo !== null && ids.has(replyTo) ? clicsId(replyTo) : null,
    problem_id: problem && problems.has(problem) ? problemId(problem) : null,
    text,
    time: timeOf(Date.parse(at)),
    contest_time: formatReltime(Date.parse(at) - board.clock.startMs),
  }));
}
