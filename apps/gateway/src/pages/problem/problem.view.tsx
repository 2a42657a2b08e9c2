import type { JSX } from 'preact';
import { type Grants, isContest, mayReadLog } from '#libs/projects';
import type { Manifest } from '#libs/store';
import { counted } from '#libs/text';
import { Icon } from '../../ui/icon.js';
import { Back } from '../../ui/navigation.js';
import { page, type PageReply } from '../../ui/reply.js';
import { ContestBar } from '../contest/contest-bar.view.js';
import { planPath } from '../plans/plan-path.js';
import { workPath } from '../work/work-path.js';
import type { ProblemPageData } from './page-data.js';
import { StatementCard } from './statement/statement.view.js';
import { Workspace } from './workspace.view.js';

const TOOLS: { label: string; root: string; isOpen: (may: Grants) => boolean }[] = [
  { label: 'Statistics', root: '/view/projects', isOpen: mayReadLog },
  { label: 'Verify', root: '/verify', isOpen: (may) => may('pull-all') },
  { label: 'Manage', root: '/manage', isOpen: (may) => may('owner') },
];

function timeLimitOf({ limits, timeRule }: Manifest): string {
  const { native, java, python } = limits.cpuMs;
  const limit = `${native / 1000} s a test`;
  if (timeRule) return `${limit} for now: the limit is still being measured`;
  if (java === native && python === native) return limit;
  return `${limit} (Java and Lisp ${java / 1000} s, Python ${python / 1000} s)`;
}

function Facts({ problem: { key, manifest, may } }: { problem: ProblemPageData }): JSX.Element {
  const whole = manifest.groups.find(({ parent }) => parent === null);
  return (
    <ul class="epm-facts">
      <li>
        <Icon name="clock" />
        {timeLimitOf(manifest)}
      </li>
      <li>
        <Icon name="cpu" />
        {manifest.limits.memoryMb} MB
      </li>
      {whole && (
        <li>
          <Icon name="star" />
          {whole.points === null ? 'Gives points' : counted(whole.points, 'point')}
        </li>
      )}
      {TOOLS.filter(({ isOpen }) => isOpen(may)).map(({ label, root }) => (
        <li>
          <a href={`${root}/${key.project}/${key.problem}`}>{label}</a>
        </li>
      ))}
    </ul>
  );
}

export function problemPage(problem: ProblemPageData): PageReply {
  const { key, manifest, statement, result, history, entered, assignment } = problem;
  const body = (
    <>
      <div class="mb-3">
        <Back
          href={entered ? planPath(entered.plan) : `/projects/${key.project}`}
          label={entered?.plan.settings.title ?? key.project}
        />
        <div class="epm-actions mb-1">
          <h1 class="mb-0 me-auto">{manifest.title}</h1>
          <div class="epm-actions">
            <a class="btn btn-sm d-lg-none" href="#workspace">
              To the editor
            </a>
            <a class="btn btn-sm" href={workPath(key)} title="Add tests, debug and draw">
              <Icon name="folder" />
              Workspace
            </a>
          </div>
        </div>
        <Facts problem={problem} />
        <div id="assignment">{assignment}</div>
        {entered && isContest(entered.plan) && (
          <ContestBar entered={{ ...entered, plan: entered.plan }} />
        )}
      </div>
      <div class="epm-split">
        <StatementCard statement={statement} manifest={manifest} />
        <div>
          <Workspace problem={problem} />
          <div id="result">{result?.element}</div>
          <div id="history">{history}</div>
        </div>
      </div>
    </>
  );
  return page(manifest.title, body, { width: 'full', island: 'problem' });
}
