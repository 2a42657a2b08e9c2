import type { ComponentChildren, JSX } from 'preact';
import { useContext } from 'preact/hooks';
import type { RejudgeState } from '#libs/contests';
import { isContest } from '#libs/projects';
import type { Plan, RankRow, RejudgePreview, VerdictRow } from '#libs/store';
import { counted } from '#libs/text';
import type { Fields } from '../../http/form.js';
import { Icon } from '../../ui/icon.js';
import { PageContext } from '../../ui/page-state.js';
import { Time } from '../../ui/parts.js';
import { withQuery } from '../../ui/with-query.js';
import { problemPath } from '../problem/problem-path.js';
import { Brief } from './brief.view.js';
import { PagedTable } from './table.view.js';

interface Props {
  plan: Plan;
  preview: RejudgePreview;
  state: RejudgeState;
  query: Fields;
}

function changing(count: number, noun: string, state: RejudgeState): string {
  const verb = { ready: 'would change', discarded: 'would have changed' }[state as string];
  return `${count === 0 ? `No ${noun}` : counted(count, noun)} ${verb ?? 'changed'}.`;
}

function verdictCells({ project }: Plan, row: VerdictRow): ComponentChildren[] {
  const { id, problem, name, receivedAt, before, after, effect, cause } = row;
  return [
    <>
      <a href={`${problemPath({ project, problem })}?attempt=${id}#result`}>{name}</a>
      <div class="text-secondary small">
        {problem}, <Time at={receivedAt} />
      </div>
    </>,
    before ? <Brief result={before} /> : 'Waiting',
    <>
      <Brief result={after} />
      {effect === 'outdated' && <div class="small">It has a result from a later version.</div>}
      {cause && <div class="small text-break">{cause}</div>}
    </>,
  ];
}

const HEADS = ['Submission', 'Before', 'After'];

function Verdicts({ plan, preview: { verdicts }, state, query }: Props): JSX.Element {
  const { path } = useContext(PageContext);
  const showsAll = query.show === 'all';
  const having = (...effects: VerdictRow['effect'][]): VerdictRow[] =>
    verdicts.filter(({ effect }) => effects.includes(effect));
  const [changed, same, unused] = [having('changed'), having('same'), having('failed', 'outdated')];
  const other = withQuery(path, { ...query, verdicts: '', show: showsAll ? '' : 'all' });
  const cells = (row: VerdictRow): ComponentChildren[] => verdictCells(plan, row);
  return (
    <>
      {unused.length > 0 && (
        <PagedTable
          {...{ title: 'Left as they were', name: 'left', rows: unused, cells, query }}
          heads={['Submission', 'Stays', 'Not used']}
          about={`${counted(unused.length, 'submission')} got no result that can be used. A Judge Error never replaces a verdict, nor does an older version's result a later one's.`}
        />
      )}
      <PagedTable
        {...{ title: 'Verdicts', name: 'verdicts', heads: HEADS, cells, query }}
        rows={showsAll ? having('changed', 'same') : changed}
        about={
          <>
            {changing(changed.length, 'verdict', state)}{' '}
            {same.length > 0 && (
              <a href={`${other}#verdicts`}>
                {showsAll ? 'Hide' : 'Show'} the {same.length} with the same result
              </a>
            )}
          </>
        }
      />
    </>
  );
}

function Ranks({ plan, preview: { ranks }, state, query }: Props): JSX.Element {
  const byPoints = isContest(plan) && plan.settings.ranking === 'points';
  const place = ({ rank, solved, minutes, points }: RankRow['after'], gain = 0): JSX.Element => (
    <>
      <span class="fw-medium">Rank {rank}</span>{' '}
      {gain !== 0 && (
        <span class={`epm-score epm-${gain > 0 ? 'success' : 'danger'}`}>
          <Icon name={gain > 0 ? 'arrow-up' : 'arrow-down'} />
          <span class="visually-hidden">{gain > 0 ? 'up' : 'down'}</span> {Math.abs(gain)}
        </span>
      )}
      <div class="text-secondary small">
        {byPoints ? counted(points, 'point') : `${solved} solved, ${minutes} min`}
      </div>
    </>
  );
  const moved = ranks.filter(({ before, after }) => before.rank !== after.rank).length;
  return (
    <PagedTable
      {...{ title: 'Ranks', name: 'ranks', rows: ranks, query }}
      heads={['Contestant', 'Before', 'After']}
      about={`${changing(moved, 'rank', state)} These are the jury's standings, through any freeze.`}
      cells={({ name, before, after }) => [
        name,
        place(before),
        place(after, before.rank - after.rank),
      ]}
    />
  );
}

function Grades({ preview: { grades }, state, query }: Props): JSX.Element {
  return (
    <PagedTable
      {...{ title: 'Grades', name: 'grades', rows: grades, query }}
      heads={['Student', 'Before', 'After']}
      about={`${changing(grades.length, 'grade', state)} Late penalties, limits and overrides are taken into account.`}
      cells={({ name, problem, outOf, before, after }) => [
        <>
          {name}
          <div class="text-secondary small">{problem}</div>
        </>,
        ...[before, after].map((points) =>
          points === null ? 'No grade' : `${points} of ${outOf}`,
        ),
      ]}
    />
  );
}

/** Ranks and grades are known only where everything was judged. */
export function Preview({ isWhole, ...props }: Props & { isWhole: boolean }): JSX.Element {
  return (
    <>
      <Verdicts {...props} />
      {isWhole && (isContest(props.plan) ? <Ranks {...props} /> : <Grades {...props} />)}
    </>
  );
}
