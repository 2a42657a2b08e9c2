import type { JSX } from 'preact';
import { formatPoints, VERDICT_NAMES } from '#libs/scoring';
import type { Result } from '#libs/store';
import { Score } from '../../ui/verdict.js';
import { TestName } from './tests.view.js';

export function GroupTable({ groups }: { groups: NonNullable<Result['groups']> }): JSX.Element {
  return (
    <table class="table card-table epm-tests border-bottom" aria-label="Groups of tests">
      <thead>
        <tr>
          <th>Group</th>
          <th>Result</th>
          <th>Points</th>
        </tr>
      </thead>
      <tbody>
        {groups.map((group) => (
          <tr>
            <td>
              <TestName name={group.name} />
            </td>
            <td>
              {group.verdict ? (
                <Score verdict={group.verdict} score={VERDICT_NAMES[group.verdict]} />
              ) : (
                <span class="text-secondary">Skipped</span>
              )}
            </td>
            <td>{formatPoints(group) || <span class="text-secondary">Does not count</span>}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
