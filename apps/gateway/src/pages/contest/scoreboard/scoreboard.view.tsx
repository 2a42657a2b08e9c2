import type { JSX } from 'preact';
import { type Board, type InContest, pagesOf } from '#libs/contests';
import { describeTime, phaseOf } from '#libs/projects';
import { Icon } from '../../../ui/icon.js';
import { Pager } from '../../../ui/pager.js';
import { page as sitePage, type PageReply } from '../../../ui/reply.js';
import { withQuery } from '../../../ui/with-query.js';
import { planPath } from '../../plans/plan-path.js';
import { Bar } from '../contest-bar.view.js';
import { contestPage, entrantOf, Live } from '../parts.view.js';
import { placeOf } from '../status.js';
import { BoardTable, Legend, SpotLine } from './board.view.js';

export interface Sheet {
  board: Board;
  page: number;
  /** The viewer's own. */
  team?: string;
  /** A name that was looked for in vain. */
  missing?: string;
  /** Set where the jury has chosen the public's view. */
  view?: 'public';
}

export const publicPath = (project: string): string => `/scoreboard/${project}`;

function FreezeNote({ board: { plan, clock, audience } }: { board: Board }): JSX.Element | null {
  const phase = phaseOf(plan);
  if (clock.freezeMs === null || (phase !== 'frozen' && phase !== 'ended')) return null;
  const since = describeTime(new Date(clock.freezeMs).toISOString(), plan.settings.zone);
  return (
    <div class="epm-callout mb-3">
      <Icon name="snowflake" />
      <div>
        Frozen since {since}.{' '}
        {audience === 'jury'
          ? 'You see through the freeze: show this page to nobody else.'
          : 'The results of later submissions are revealed after the end.'}
      </div>
    </div>
  );
}

function Standings({ sheet, tools }: { sheet: Sheet; tools: JSX.Element }): JSX.Element {
  const { board, page, team, missing, view } = sheet;
  const find = `Find a ${entrantOf(board.plan).toLowerCase()}`;
  return (
    <>
      <Live id="board-tools">
        <FreezeNote board={board} />
        <div class="epm-actions mb-3">
          <form class="d-flex gap-2 me-auto" role="search">
            {view && <input type="hidden" name="view" value={view} />}
            <input
              type="search"
              class="form-control"
              name="find"
              value={missing}
              aria-label={find}
              placeholder={find}
            />
            <button class="btn flex-shrink-0">Find</button>
          </form>
          {tools}
        </div>
      </Live>
      {missing && <p role="alert">Nobody here is called {missing}.</p>}
      {team && (
        <p class="epm-actions">
          <strong id="board-place">{placeOf(board, team)}</strong>
          <a href={`?team=${team}#team-${team}`}>Show my row</a>
        </p>
      )}
      <BoardTable board={board} page={page} view={board.audience} team={team} />
      <SpotLine />
      <Live id="board-foot">
        <Pager
          of="the scoreboard"
          class="my-3"
          page={page}
          pages={pagesOf(board.standings.size)}
          linkTo={(to) => withQuery('', { view, page: String(to) })}
        />
        <Legend board={board} />
      </Live>
    </>
  );
}

function ProjectorLink({ path }: { path: string }): JSX.Element {
  return (
    <a class="btn" href={`${path}/projector`}>
      <Icon name="arrows-maximize" />
      Projector
    </a>
  );
}

export function scoreboardPage(entered: InContest, sheet: Sheet): PageReply {
  const { plan, role, project } = entered;
  const path = planPath(plan, 'scoreboard');
  const isJury = role === 'owner';
  const tools = (
    <>
      {isJury && phaseOf(plan) === 'ended' && (
        <a class="btn btn-primary" href={`${path}/reveal`}>
          Reveal the results
        </a>
      )}
      {isJury && (
        <a class="btn" href={sheet.view ? path : `${path}?view=public`}>
          <Icon name="eye" />
          {sheet.view ? 'Jury view' : 'Public view'}
        </a>
      )}
      {plan.settings.isPublic && (
        <a class="btn" href={publicPath(project)}>
          Public link
        </a>
      )}
      <ProjectorLink path={path} />
    </>
  );
  return contestPage(entered, 'Scoreboard', <Standings sheet={sheet} tools={tools} />);
}

export function publicScoreboardPage(sheet: Sheet): PageReply {
  const { plan } = sheet.board;
  const path = publicPath(plan.project);
  const body = (
    <>
      <h1 class="mb-2">{plan.settings.title}</h1>
      <Bar plan={plan} events={`${path}/events`} inbox={null} />
      <Standings sheet={sheet} tools={<ProjectorLink path={path} />} />
    </>
  );
  return sitePage(`Scoreboard · ${plan.settings.title}`, body, {
    width: 'wide',
    island: 'contest',
  });
}

/** `board` is the public's, whoever looks. */
export function projectorPage(board: Board, events: string): PageReply {
  const { plan } = board;
  const body = (
    <div class="epm-projector">
      <div class="epm-actions gap-3">
        <h1 class="mb-0 me-auto">{plan.settings.title}</h1>
        <Bar plan={plan} events={events} inbox={null} />
      </div>
      <BoardTable board={board} page={1} view="projector" follows />
      <SpotLine />
      <div class="epm-actions justify-content-between">
        <Live id="board-foot">
          <Legend board={board} />
        </Live>
        <div class="epm-actions">
          <button type="button" id="projector-pause" class="btn btn-sm" aria-pressed="false">
            Pause
          </button>
          <button type="button" id="projector-fill" class="btn btn-sm">
            Full screen
          </button>
        </div>
      </div>
    </div>
  );
  return sitePage(plan.settings.title, body, { width: 'bare', island: 'contest' });
}
