import type { JSX } from 'preact';
import {
  hasEntrants,
  hasRevealed,
  type InContest,
  type Offers,
  settingsStamp,
} from '#libs/contests';
import { type ContestPlan, phaseOf, sittingOf } from '#libs/projects';
import { Field, Form, Select, Tick, useRefused } from '../../../ui/form.js';
import { Section } from '../../../ui/parts.js';
import type { PageReply } from '../../../ui/reply.js';
import { EndPlan, MomentField, ZoneChoice } from '../../plans/plan-fields.js';
import { planPath } from '../../plans/plan-path.js';
import { contestPage } from '../parts.view.js';
import { publicPath } from '../scoreboard/scoreboard.view.js';
import { AddProblems, SetProblems } from './problems.view.js';

const RANKINGS = { icpc: 'ICPC: problems solved, then time', points: 'Points' };
const ENTRANTS = { individuals: 'Individuals', teams: 'Teams' };

function noteOf(plan: ContestPlan): string | undefined {
  if (hasRevealed(plan))
    return 'Results have been revealed, so the start, the end and the freeze are fixed.';
  return phaseOf(plan) === 'frozen'
    ? 'The scoreboard is frozen. If you move the end, the freeze stays where it began.'
    : undefined;
}

function SettingsForm({ plan }: { plan: ContestPlan }): JSX.Element {
  const { title, zone, entrants, ranking, penaltyMinutes, freezeMinutes, isPublic } = plan.settings;
  const { opens, closes } = sittingOf(plan);
  const action = planPath(plan, 'settings', 'save');
  const refused = useRefused(action);
  return (
    <Section title="Times and rules" about={noteOf(plan)}>
      <Form action={action} values={{ stamp: settingsStamp(plan) }}>
        <div class="epm-pair">
          <Field label="Title" name="title" value={title} maxlength={100} required />
          <ZoneChoice value={zone} />
        </div>
        <div class="epm-pair">
          <MomentField label="Start" name="start" at={opens} zone={zone} required />
          <MomentField label="End" name="end" at={closes} zone={zone} required />
          <Field
            label="Freeze"
            name="freeze"
            value={String(freezeMinutes)}
            hint="Minutes before the end; 0 for none."
            inputmode="numeric"
          />
        </div>
        <div class="epm-pair">
          <Select
            label="Contestants"
            name="entrants"
            value={entrants}
            choices={hasEntrants(plan) ? [entrants] : Object.keys(ENTRANTS)}
            labels={ENTRANTS}
          />
          <Select
            label="Ranking"
            name="ranking"
            value={ranking}
            choices={Object.keys(RANKINGS)}
            labels={RANKINGS}
          />
          <Field
            label="Penalty"
            name="penalty"
            value={String(penaltyMinutes)}
            hint="Minutes for a rejected try, by ICPC rules."
            inputmode="numeric"
          />
        </div>
        <Tick
          label="Public scoreboard"
          name="public"
          hint={`Anyone may follow it at ${publicPath(plan.project)}, with no sign-in.`}
          checked={refused ? !!refused.public : isPublic}
        />
        {refused && <Tick label="Save anyway" name="anyway" hint="In spite of a warning above." />}
        <button class="btn btn-primary mt-2">Save</button>
      </Form>
    </Section>
  );
}

export function settingsPage(entered: InContest, offers: Offers): PageReply {
  const body = (
    <>
      <SettingsForm plan={entered.plan} />
      <div id="problems">
        <SetProblems plan={entered.plan} />
      </div>
      <AddProblems plan={entered.plan} offers={offers} />
      <EndPlan entered={entered} />
    </>
  );
  return contestPage(entered, 'Settings', body);
}
