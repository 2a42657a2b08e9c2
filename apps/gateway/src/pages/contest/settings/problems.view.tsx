import type { JSX } from 'preact';
import { labelledProblems, type Offers } from '#libs/contests';
import { type ContestPlan, phaseOf } from '#libs/projects';
import { Form, RemoveButton, Select, useRefused } from '../../../ui/form.js';
import { Icon } from '../../../ui/icon.js';
import { Section } from '../../../ui/parts.js';
import { planPath } from '../../plans/plan-path.js';
import { PlanPicker } from '../../plans/plan-picker.view.js';
import { problemPath } from '../../problem/problem-path.js';

/** Starts the field of a problem's points. */
export const POINTS = 'points:';

export function SetProblems({ plan }: { plan: ContestPlan }): JSX.Element {
  const { project } = plan;
  const path = planPath(plan, 'settings');
  const problems = labelledProblems(plan, 'jury');
  const hasPoints = plan.settings.ranking === 'points' && problems.length > 0;
  const refused = useRefused(`${path}/points`);
  const ask = (question: string): string | undefined =>
    phaseOf(plan) === 'waiting' ? undefined : `The contest has started. ${question}`;
  const rows = problems.map(({ problem, label, points }, index) => (
    <li>
      <span class="epm-tag">{label}</span>
      <a class="epm-row-text" href={problemPath({ project, problem })}>
        {problem}
      </a>
      {hasPoints && (
        <input
          class="form-control form-control-sm epm-points"
          form="points"
          name={POINTS + problem}
          value={refused?.[POINTS + problem] ?? points}
          inputmode="decimal"
          aria-label={`Points for ${problem}`}
        />
      )}
      <div class="epm-actions">
        <Form
          action={`${path}/move`}
          values={{ problem }}
          class="d-flex gap-1"
          confirm={ask('Change the letters of its problems?')}
        >
          {(['up', 'down'] as const).map((way) => (
            <button
              class="btn btn-sm btn-icon"
              name="way"
              value={way}
              aria-label={`Move ${problem} ${way}`}
              disabled={index === (way === 'up' ? 0 : problems.length - 1)}
            >
              <Icon name={`arrow-${way}`} />
            </button>
          ))}
        </Form>
        <RemoveButton
          what={problem}
          action={`${path}/remove`}
          values={{ problem }}
          confirm={ask(`Take ${problem}, and its results, off the scoreboard?`)}
        />
      </div>
    </li>
  ));
  return (
    <Section title="Problems" rows={rows} empty="None yet. Add them below.">
      {hasPoints && (
        <Form action={`${path}/points`} id="points">
          <button class="btn">Save the points</button>
        </Form>
      )}
    </Section>
  );
}

export function AddProblems({ plan, offers }: { plan: ContestPlan; offers: Offers }): JSX.Element {
  const { problems, lists } = offers;
  const path = planPath(plan, 'settings');
  const about = (
    <>
      Those of other projects are copied into <a href={`/projects/${plan.project}`}>this one</a>,
      where you can also push or import new ones.
    </>
  );
  if (problems.length === 0)
    return (
      <Section
        title="Add problems"
        about={about}
        rows={[]}
        empty="There is none to add. Copying from a project takes its privilege copy-from."
      />
    );
  return (
    <Section title="Add problems" about={about}>
      <PlanPicker
        plan={plan}
        action={`${path}/add`}
        choices={problems}
        button="Add to the contest"
      />
      {lists.length > 0 && (
        <Form action={`${path}/add-list`} class="epm-filter mt-4">
          <Select label="Or a whole list" name="list" choices={lists} />
          <button class="btn mb-3">Add the list</button>
        </Form>
      )}
    </Section>
  );
}
