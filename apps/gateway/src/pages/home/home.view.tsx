import type { ComponentChildren, JSX } from 'preact';
import type { Actor } from '#libs/accounts';
import type { Entered } from '#libs/contests';
import type { ListEntry, OpenList } from '#libs/projects';
import { type ProblemKey, workspaceName } from '#libs/store';
import type { Standing } from '#libs/submissions';
import { counted } from '#libs/text';
import { Icon } from '../../ui/icon.js';
import { Heading, Section } from '../../ui/parts.js';
import { page, type PageReply } from '../../ui/reply.js';
import { listPath } from '../lists/list-path.js';
import { Motd } from '../login/login.view.js';
import { PlanRow } from '../plans/plan-row.view.js';
import { problemPath } from '../problem/problem-path.js';
import { workPath } from '../work/work-path.js';

export interface Listed extends ProblemKey {
  title: string;
  isOpen: boolean;
  standing: Standing;
}

function describe({ isOpen, standing: { solved, submissions, lastScore } }: Listed): string {
  if (solved) return 'Solved';
  if (submissions > 0)
    return `${lastScore ?? 'Being judged'} · ${counted(submissions, 'submission')}`;
  return isOpen ? 'Not tried yet' : 'Not open to you';
}

function ProblemRow(listed: Listed): JSX.Element {
  const { title, isOpen, standing } = listed;
  const state = standing.solved ? 'solved' : standing.submissions > 0 ? 'tried' : 'new';
  const icon = (
    { solved: 'circle-check', tried: 'progress', new: isOpen ? 'circle' : 'lock' } as const
  )[state];
  return (
    <li class={`epm-problem epm-${state}`}>
      <Icon name={icon} />
      <span class="epm-row-text fw-medium">
        {isOpen ? (
          <a class="stretched-link" href={problemPath(listed)}>
            {title}
          </a>
        ) : (
          title
        )}
      </span>
      <span class="epm-state">{describe(listed)}</span>
    </li>
  );
}

function OwnProblemRow(entry: ListEntry): JSX.Element {
  return (
    <li class="epm-problem">
      <Icon name="folder" />
      <span class="epm-row-text fw-medium">
        <a class="stretched-link" href={workPath(entry)}>
          {entry.title}
        </a>
      </span>
      <span class="epm-state">Your own problem</span>
    </li>
  );
}

interface GroupProps {
  label: string;
  title: ComponentChildren;
  problems: (Listed | ListEntry)[];
}

/** A project or a favourite list. Only projects' problems can be solved. */
function Group({ label, title, problems }: GroupProps): JSX.Element {
  const judged = problems.filter((problem) => 'standing' in problem);
  const solved = judged.filter(({ standing }) => standing.solved).length;
  return (
    <section class="card mb-4" aria-label={label}>
      <div class="card-header gap-3">
        <h2 class="card-title epm-row-text">{title}</h2>
        {judged.length > 0 && (
          <>
            <span class="text-secondary text-nowrap">
              {solved} of {judged.length} solved
            </span>
            <progress
              class="epm-bar epm-success"
              value={solved}
              max={judged.length}
              aria-hidden="true"
            />
          </>
        )}
      </div>
      <ul class="epm-rows">
        {problems.map((problem) =>
          'standing' in problem ? ProblemRow(problem) : OwnProblemRow(problem),
        )}
      </ul>
    </section>
  );
}

function Favorite({ list, listed }: { list: OpenList; listed: Map<string, Listed> }): JSX.Element {
  const problems = list.entries.flatMap<Listed | ListEntry>((entry) =>
    entry.project ? (listed.get(entry.ref) ?? []) : entry,
  );
  const title = (
    <>
      <Icon name="star" class="me-2" />
      <a href={listPath(list)}>{list.name}</a>
      {list.project && <span class="text-secondary fw-normal"> in {list.project}</span>}
    </>
  );
  return <Group label={`Favourite list ${list.ref}`} title={title} problems={problems} />;
}

function NoProblems({ mayCreate }: { mayCreate: boolean }): JSX.Element {
  return (
    <div class="card card-body text-center py-5">
      <Icon name="list-check" class="epm-emblem mx-auto" />
      <h2>No problems yet</h2>
      {mayCreate ? (
        <p class="text-secondary mb-0">
          <a href="/projects">Create a project</a>, then import the problems that you have, or push
          your own.
        </p>
      ) : (
        <p class="text-secondary mb-0">
          When a teacher or a contest opens problems to you, they appear here.
        </p>
      )}
    </div>
  );
}

export interface HomeData {
  actor: Actor;
  problems: Listed[];
  /** The courses and contests that the account has a part in. */
  plans: Entered[];
  favorites: OpenList[];
  /** Whether the account may create a project. */
  mayCreate: boolean;
  motd: string;
}

export function homePage(data: HomeData): PageReply {
  const { actor, problems, plans, favorites, mayCreate, motd } = data;
  const projects = [...new Set(problems.map(({ project }) => project))];
  const listed = new Map(problems.map((problem) => [workspaceName(problem), problem]));
  const isNew =
    problems.length > 0 &&
    !actor.readOnly &&
    problems.every(({ standing }) => standing.submissions === 0);
  const body = (
    <>
      <Heading title="Problems">
        {isNew && 'Pick one, write a solution in the browser, and have it judged in seconds.'}
      </Heading>
      <Motd html={motd} />
      {plans.length > 0 && (
        <Section
          title="Courses and contests"
          rows={plans.map((entered) => (
            <PlanRow entered={entered} />
          ))}
        />
      )}
      {favorites.map((list) => list.entries.length > 0 && <Favorite list={list} listed={listed} />)}
      {projects.map((name) => (
        <Group
          label={name}
          title={plans.find(({ project }) => project === name)?.plan.settings.title ?? name}
          problems={problems.filter(({ project }) => project === name)}
        />
      ))}
      {problems.length === 0 && <NoProblems mayCreate={mayCreate} />}
      <p class="text-secondary mt-4">
        See <a href="/view">your activity</a>, or choose <a href="/favorites">favourite lists</a> to
        come first here.
      </p>
    </>
  );
  return page('Problems', body);
}
