import type { JSX } from 'preact';
import type { Choice } from '#libs/contests';
import type { Plan } from '#libs/store';
import { ProblemPicker } from '../../ui/problem-picker.js';

interface Props {
  plan: Plan;
  action: string;
  choices: Choice[];
  button: string;
}

/** For an assignment or a contest. Each problem is picked as PROJECT/PROBLEM. */
export function PlanPicker({ plan, choices, ...form }: Props): JSX.Element {
  const home = `In this ${plan.settings.kind}`;
  const pickable = choices.map(({ project, problem, title }) => ({
    id: `${project}/${problem}`,
    problem,
    title,
    group: project === plan.project ? home : `Copy from ${project}`,
  }));
  return <ProblemPicker choices={pickable} home={home} {...form} />;
}
