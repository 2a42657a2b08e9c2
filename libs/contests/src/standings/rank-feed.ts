import { Refusal } from '#libs/errors';
import { counted, decodeChunks } from '#libs/text';
import { FeedContest } from './feed-contest.js';
import { FeedSplitter, type Piece } from './feed-splitter.js';
import { isStray, triesOf } from './feed-tries.js';
import { Standings, type Team } from './standings.js';

const DEFAULT_PENALTY_MS = 20 * 60_000;

export interface RankedFeed {
  standings: Standings;
  /** Reasons why these may not be the final standings. */
  notes: string[];
}

/** Those on the main scoreboard. A team is hidden with its groups only where all of them are. */
function teamsOf(contest: FeedContest): Team[] {
  const main = contest.settings?.main_scoreboard_group_id;
  const isHidden = (group: string): boolean => contest.all('groups').get(group)?.hidden === true;
  return [...contest.all('teams').values()].flatMap(({ id, name, hidden, ...team }) => {
    const groups = team.group_ids ?? (team.group_id ? [team.group_id] : []);
    const isShown = main ? groups.includes(main) : groups.length === 0 || !groups.every(isHidden);
    return isShown && !hidden ? { id, name: name ?? id } : [];
  });
}

/** Returns the last event if it was cut short, as it is in a feed that was saved while it ran. */
async function readInto(
  contest: FeedContest,
  chunks: AsyncIterable<Uint8Array>,
): Promise<Piece | undefined> {
  const splitter = new FeedSplitter();
  let cut: Piece | undefined;
  const take = (pieces: Iterable<Piece>): void => {
    for (const piece of pieces) {
      if (cut) contest.apply(cut);
      cut = !piece.isWhole && piece.text.startsWith('{') ? piece : undefined;
      if (!cut) contest.apply(piece);
    }
  };
  for await (const text of decodeChunks(chunks)) take(splitter.write(text));
  take(splitter.end());
  // Where a brace is missing in the middle, the open event has swallowed all that follow.
  if (cut && /"type"\s*:[^]*"data"\s*:[^]*"data"\s*:/.test(cut.text)) contest.apply(cut);
  return cut;
}

/** Ranks the contest that a CLICS event feed tells of, as the live scoreboard would. */
export async function rankFeed(
  chunks: AsyncIterable<Uint8Array>,
  feedName: string,
): Promise<RankedFeed> {
  const contest = new FeedContest(feedName);
  const cut = await readInto(contest, chunks);
  const { settings } = contest;
  if (!settings && !contest.mentions('teams')) {
    if (cut) contest.apply(cut);
    throw new Refusal('invalid', `${feedName} has no contest and no teams. Is it an event feed?`);
  }

  const ranking = settings?.scoreboard_type === 'score' ? 'points' : 'icpc';
  const penaltyMinutes = (settings?.penalty_time ?? DEFAULT_PENALTY_MS) / 60_000;
  const standings = new Standings({ ranking, penaltyMinutes }, teamsOf(contest));
  let pending = 0;
  for (const attempt of triesOf(contest))
    if (standings.put(attempt) && attempt.outcome === 'pending') pending += 1;
  const strays = [...contest.all('submissions').values()].filter((submission) =>
    isStray(contest, submission),
  ).length;
  const notes = [
    cut && `line ${cut.line} is cut short, and was left out`,
    !settings && 'it has no contest event, so a rejection was taken to cost 20 minutes',
    pending > 0 && `no result for ${counted(pending, 'submission')}: frozen, or not yet judged`,
    strays > 0 && `left out ${counted(strays, 'submission')} whose team or problem it lacks`,
  ];
  return { standings, notes: notes.flatMap((note) => (note ? `${feedName}: ${note}.` : [])) };
}
