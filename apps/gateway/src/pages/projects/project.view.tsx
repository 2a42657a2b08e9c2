import type { JSX } from 'preact';
import type { Actor } from '#libs/accounts';
import type { Name } from '#libs/names';
import { type Grants, mayRead, scopeOf, type VisibleProblem } from '#libs/projects';
import { type Block, type WorkspaceKey, workspaceName } from '#libs/store';
import { counted } from '#libs/text';
import { Form, Tick, TypedConfirmation, useRefused } from '../../ui/form.js';
import { Row, Section } from '../../ui/parts.js';
import type { PageReply } from '../../ui/reply.js';
import { problemPath } from '../problem/problem-path.js';
import { scopePath } from './scope.js';
import { mayManage, scopePage } from './scope.view.js';

interface ProjectData {
  actor: Actor;
  project: Name;
  may: Grants;
  block: Block | null;
  problems: (VisibleProblem & { isBlocked: boolean })[];
  lists: { name: string }[];
  /** The account's own that hold files. */
  directories: WorkspaceKey[];
}

const mayPull = ({ may }: VisibleProblem): boolean =>
  mayRead(may) && (may('pull-new') || may('re-pull'));

function ProblemRow({
  problem,
  pulls,
}: {
  problem: ProjectData['problems'][number];
  pulls: boolean;
}): JSX.Element {
  const { version, may, isBlocked } = problem;
  const { title, tests } = version.manifest;
  const facts = [
    problem.problem,
    ...(may('pull-all') ? [`version ${version.number}`, counted(tests.length, 'test')] : []),
  ];
  return (
    <li>
      {pulls && (
        <input
          class="form-check-input m-0"
          type="checkbox"
          form="pull"
          name="problem"
          value={workspaceName(problem)}
          disabled={!mayPull(problem)}
          aria-label={`Pull ${problem.problem}`}
        />
      )}
      <div class="epm-row-text">
        <span class="fw-medium">
          {mayRead(may) ? <a href={problemPath(problem)}>{title}</a> : title}
        </span>
        {isBlocked && <span class="epm-badge ms-2">Blocked</span>}
        <div class="text-secondary">{facts.join(' · ')}</div>
      </div>
      {mayManage(may) && (
        <a
          class="btn btn-sm"
          href={scopePath('/manage', scopeOf(problem))}
          aria-label={`Manage ${problem.problem}`}
        >
          Manage
        </a>
      )}
    </li>
  );
}

function Problems({ actor, may, problems }: ProjectData): JSX.Element {
  const pulls = !actor.readOnly && problems.some(mayPull);
  return (
    <Section
      title="Problems"
      rows={problems.map((problem) => (
        <ProblemRow problem={problem} pulls={pulls} />
      ))}
      empty={
        may('push-new')
          ? 'None yet. Push one of your own below, or import the ones that you have.'
          : 'None is open to you yet.'
      }
    >
      {pulls && (
        <form id="pull" action="/pull" class="epm-actions">
          <button class="btn">Pull the ticked problems</button>
          <span class="text-secondary">Optional: opening a problem pulls it too.</span>
        </form>
      )}
    </Section>
  );
}

function Push({ actor, project, may, problems, directories }: ProjectData): JSX.Element | null {
  const offered = directories.filter((key) => {
    const namesake = problems.find(({ problem }) => problem === key.problem);
    return (
      (key.project ?? project) === project && (namesake ? namesake.may('re-push') : may('push-new'))
    );
  });
  if (actor.readOnly || (offered.length === 0 && !may('push-new'))) return null;
  return (
    <Section title="Push your problems" about="You see what would change before anything does.">
      {offered.length === 0 ? (
        <p class="text-secondary mb-0">
          You have nothing to push here. Write a problem under <a href="/work">Workspaces</a>, or{' '}
          <a href={scopePath('/import', [project])}>import</a> some.
        </p>
      ) : (
        <form action="/push">
          <input type="hidden" name="project" value={project} />
          {offered.map((key) => (
            <Tick
              name="problem"
              value={workspaceName(key)}
              label={key.problem}
              hint={key.project ? 'As a new version' : undefined}
            />
          ))}
          <button class="btn btn-primary mt-2">Preview a push</button>
        </form>
      )}
    </Section>
  );
}

function Destroy({ project }: { project: Name }): JSX.Element {
  const action = `${scopePath('/projects', [project])}/destroy`;
  return (
    <details open={!!useRefused(action)}>
      <summary class="text-secondary mb-2">Destroy the project</summary>
      <Form action={action} class="card card-body">
        <p>
          Its problems, rules, lists and logs go for good: download it first, under Manage.
          Submissions, and accounts' own files, are kept.
        </p>
        <TypedConfirmation name={project} button="Destroy" />
      </Form>
    </details>
  );
}

export function projectPage(data: ProjectData): PageReply {
  const { actor, project, may, block, lists } = data;
  const body = (
    <>
      {block && <p class="epm-callout epm-warning">This project is blocked: {block.reason}</p>}
      <Problems {...data} />
      {lists.length > 0 && (
        <Section
          title="Published lists"
          rows={lists.map(({ name }) => (
            <Row title={<a href={`/lists/${name}@${project}`}>{name}</a>} />
          ))}
        />
      )}
      <Push {...data} />
      {may('owner') && !actor.readOnly && <Destroy project={project} />}
    </>
  );
  return scopePage(project, [project], may, body);
}
