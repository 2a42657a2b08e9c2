import type { JSX } from 'preact';
import type { Cell, InContest, ListedProblem } from '#libs/contests';
import { type ContestPlan, describeTime, phaseOf, sittingOf } from '#libs/projects';
import { counted } from '#libs/text';
import { SwitchButton } from '../../ui/form.js';
import { Icon } from '../../ui/icon.js';
import { Section } from '../../ui/parts.js';
import type { PageReply } from '../../ui/reply.js';
import { planPath } from '../plans/plan-path.js';
import { problemPath } from '../problem/problem-path.js';
import { contestPage, Live } from './parts.view.js';

function stateOf(cell: Cell, outOf: number | null): string {
  const { judged, pending, solvedMs, points } = cell;
  const solved =
    solvedMs === null ? 'Not solved' : `Solved in minute ${Math.floor(solvedMs / 60_000)}`;
  const score = outOf === null ? solved : `${points} of ${counted(outOf, 'point')}`;
  const parts = judged > 0 ? [score, counted(judged, 'try', 'tries')] : [];
  return [...parts, ...(pending > 0 ? [`${pending} being judged`] : [])].join(' · ');
}

function ProblemRow({ project, plan, role }: InContest, listed: ListedProblem): JSX.Element {
  const { problem, label, title, isOpen, own, points } = listed;
  const outOf = plan.settings.ranking === 'points' ? points : null;
  const isSolved = typeof own?.solvedMs === 'number';
  const isTried = !!own && own.judged + own.pending > 0;
  return (
    <li
      class={`epm-problem ${isSolved ? 'epm-solved' : isTried ? 'epm-tried' : ''}`}
      data-key={problem}
    >
      {role === 'solver' && (
        <Icon name={isSolved ? 'circle-check' : isTried ? 'progress' : 'circle'} />
      )}
      <span class="epm-tag">{label}</span>
      {isOpen ? (
        <a class="stretched-link epm-row-text" href={problemPath({ project, problem })}>
          {title}
        </a>
      ) : (
        <span class="epm-row-text">{title}</span>
      )}
      <span class="epm-state">
        {isTried ? stateOf(own, outOf) : outOf !== null && counted(outOf, 'point')}
      </span>
    </li>
  );
}

function rulesOf(plan: ContestPlan): string {
  const { zone, ranking, penaltyMinutes, freezeMinutes } = plan.settings;
  const { opens, closes } = sittingOf(plan);
  return [
    `From ${describeTime(opens, zone).replace(/ \(.*/, '')} to ${describeTime(closes, zone)}.`,
    ranking === 'points'
      ? 'Ranked by points: the best submission to each problem counts.'
      : `Ranked by problems solved, then by time, with ${counted(penaltyMinutes, 'minute')} added for each rejected try at a solved problem.`,
    freezeMinutes > 0
      ? `The scoreboard freezes ${counted(freezeMinutes, 'minute')} before the end.`
      : '',
  ].join(' ');
}

function emptyText({ plan, role }: InContest): string {
  if (role === 'owner') return 'No problem is set yet.';
  if (role === 'visitor') return 'The problems are for contestants. You can follow the scoreboard.';
  return phaseOf(plan) === 'waiting'
    ? 'The problems appear here by themselves at the start.'
    : 'The jury has set no problem yet.';
}

/** What the jury has yet to do. */
function Chores({ plan }: { plan: ContestPlan }): JSX.Element | null {
  const phase = phaseOf(plan);
  const chores = [
    sittingOf(plan).problems.length === 0 && (
      <>
        <a href={`${planPath(plan, 'settings')}#problems`}>Add problems</a> from this project, from
        others or from a list. Contestants see none until the start.
      </>
    ),
    plan.solvers().length === 0 && (
      <>
        <a href={planPath(plan, 'roster')}>Add contestants</a>, or let them join by a link.
      </>
    ),
    phase === 'ended' && (
      <>
        The contest is over, and its scoreboard is frozen.{' '}
        <a href={planPath(plan, 'scoreboard', 'reveal')}>Reveal the results</a>.
      </>
    ),
  ].filter(Boolean);
  if (chores.length === 0) return null;
  return (
    <div class="epm-callout mb-3">
      <Icon name="list-check" />
      <div class="d-grid gap-1">
        {chores.map((chore) => (
          <p class="mb-0">{chore}</p>
        ))}
      </div>
    </div>
  );
}

export function problemsPage(entered: InContest, listed: ListedProblem[], work: string): PageReply {
  const { plan, role, team, actor } = entered;
  const body = (
    <Live id="contest-problems" follows={role === 'solver' ? ['work', work] : undefined}>
      {role === 'owner' && <Chores plan={plan} />}
      {team && !actor.isGuest && (
        <div class="epm-callout epm-actions mb-3">
          <Icon name="users" />
          <div class="epm-row-text">
            You take part with the team {team}. Switch to it to read the problems and submit.
          </div>
          <SwitchButton account={team} label={`Switch to ${team}`} next={planPath(plan)} />
        </div>
      )}
      <Section
        title="Problems"
        about={rulesOf(plan)}
        rows={listed.map((problem) => ProblemRow(entered, problem))}
        empty={emptyText(entered)}
      />
    </Live>
  );
  return contestPage(entered, 'Problems', body);
}
