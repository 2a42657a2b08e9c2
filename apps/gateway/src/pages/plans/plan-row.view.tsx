import type { JSX } from 'preact';
import type { Entered, Role } from '#libs/contests';
import {
  type ContestPlan,
  describeTime,
  hasOpened,
  isContest,
  isFor,
  phaseOf,
  sittingOf,
  termsOf,
} from '#libs/projects';
import { counted } from '#libs/text';
import { Row, Time } from '../../ui/parts.js';
import { planPath } from './plan-path.js';

const BADGES: Partial<Record<Role, string>> = { owner: 'Owner', assistant: 'Assistant' };

function ContestState({ plan }: { plan: ContestPlan }): JSX.Element {
  const { opens, closes } = sittingOf(plan);
  const phase = phaseOf(plan);
  const [words, at] = {
    waiting: ['Starts', opens] as const,
    running: ['Running until', closes] as const,
    frozen: ['Running until', closes] as const,
    ended: ['Results to come; ended', closes] as const,
    final: ['Ended', closes] as const,
  }[phase];
  return (
    <>
      {words} <Time at={at} />
    </>
  );
}

function CourseState({ entered: { plan, role, participant } }: { entered: Entered }): JSX.Element {
  if (role !== 'solver' || !participant)
    return (
      <>{`${counted(plan.solvers().length, 'student')} · ${counted(plan.sittings.size, 'assignment')}`}</>
    );
  const now = Date.now();
  const [next] = [...plan.sittings.values()]
    .filter((sitting) => isFor(sitting, participant))
    .flatMap((sitting) =>
      sitting.problems.flatMap((set) => {
        const terms = termsOf(plan, { sitting, set }, participant);
        const at = terms.due ?? terms.closes;
        return at && hasOpened(terms, now) && Date.parse(at) > now ? [{ sitting, at }] : [];
      }),
    )
    .sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
  if (!next) return <>Nothing is due</>;
  return (
    <>
      {next.sitting.title} is due {describeTime(next.at, plan.settings.zone)}
    </>
  );
}

export function PlanRow({ entered }: { entered: Entered }): JSX.Element {
  const { plan, role, team } = entered;
  return (
    <Row
      title={<a href={planPath(plan)}>{plan.settings.title}</a>}
      badge={team ? `With ${team}` : BADGES[role]}
      about={isContest(plan) ? <ContestState plan={plan} /> : <CourseState entered={entered} />}
    />
  );
}
