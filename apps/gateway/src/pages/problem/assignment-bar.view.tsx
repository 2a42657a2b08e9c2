import type { JSX } from 'preact';
import type { Grade } from '#libs/contests';
import { describeTime, hasClosed } from '#libs/projects';
import type { Sitting } from '#libs/store';
import { counted } from '#libs/text';
import { Icon } from '../../ui/icon.js';

interface Props {
  sitting: Sitting;
  grade: Grade;
  zone: string;
}

/** What a student must know before they submit. */
export function AssignmentBar({ sitting, grade, zone }: Props): JSX.Element {
  const { due, closes, submitLimit } = grade.terms;
  const isClosed = hasClosed(grade.terms, Date.now());
  const isLate = !isClosed && due !== null && Date.now() > Date.parse(due);
  return (
    <ul class="epm-facts mt-2" aria-label="Assignment">
      <li>
        <Icon name="school" />
        {sitting.title}
      </li>
      {due && !isClosed && (
        <li class={isLate ? 'fw-bold' : undefined}>
          <Icon name={isLate ? 'alert-triangle' : 'calendar'} />
          <span>
            {isLate ? 'Was due' : 'Due'} {describeTime(due, zone)}
            {sitting.latePercent > 0 && `; each day late costs ${sitting.latePercent}%`}
          </span>
        </li>
      )}
      {closes && (
        <li class={isClosed ? 'fw-bold' : undefined}>
          <Icon name="lock" />
          <span>
            {isClosed ? 'Closed' : 'Closes'} {describeTime(closes, zone)}
          </span>
        </li>
      )}
      {submitLimit !== null && !isClosed && (
        <li>
          <Icon name="send" />
          {submitLimit - grade.used} of {counted(submitLimit, 'submit')} left
        </li>
      )}
    </ul>
  );
}
