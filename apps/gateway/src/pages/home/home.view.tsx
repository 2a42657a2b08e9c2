import type { JSX } from 'preact';
import type { Visit } from '#libs/accounts';
import type { ProblemKey } from '#libs/store';
import type { Standing } from '#libs/submissions';
import { Icon } from '../../ui/icon.js';
import { counted, Heading } from '../../ui/parts.js';
import { page, type PageReply } from '../../ui/reply.js';
import { Motd } from '../login/login.view.js';
import { problemPath } from '../problem/problem-path.js';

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

function Project({ name, problems }: { name: string; problems: Listed[] }): JSX.Element {
  const solved = problems.filter(({ standing }) => standing.solved).length;
  return (
    <section class="card mb-4" aria-label={name}>
      <div class="card-header gap-3">
        <h2 class="card-title epm-row-text">{name}</h2>
        <span class="text-secondary text-nowrap">
          {solved} of {problems.length} solved
        </span>
        <progress
          class="epm-bar epm-success"
          value={solved}
          max={problems.length}
          aria-hidden="true"
        />
      </div>
      <ul class="epm-rows">{problems.map(ProblemRow)}</ul>
    </section>
  );
}

function NoProblems({ admin }: { admin: boolean }): JSX.Element {
  return (
    <div class="card card-body text-center py-5">
      <Icon name="list-check" class="epm-emblem mx-auto" />
      <h2>No problems yet</h2>
      {admin ? (
        <p class="text-secondary mb-0">
          Add some on the server with <code>epm import PATH --project NAME --public</code>.
        </p>
      ) : (
        <p class="text-secondary mb-0">
          When a teacher or a contest opens problems to you, they appear here.
        </p>
      )}
    </div>
  );
}

export function homePage({ actor }: Visit, problems: Listed[], motd: string): PageReply {
  const projects = [...new Set(problems.map(({ project }) => project))];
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
      {projects.map((name) => (
        <Project name={name} problems={problems.filter(({ project }) => project === name)} />
      ))}
      {problems.length === 0 && <NoProblems admin={actor.admin} />}
    </>
  );
  return page('Problems', body);
}
