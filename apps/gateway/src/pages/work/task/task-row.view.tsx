import type { JSX } from 'preact';
import type { Verdict } from '#libs/scoring';
import type { TaskView } from '#libs/workspace';
import { Time } from '../../../ui/parts.js';
import { Score } from '../../../ui/verdict.js';
import { workPath } from '../work-path.js';

/** How a task stands, in a few words. The verdict gives the colour. */
export function summaryOf(view: TaskView): { text: string; verdict?: Verdict } {
  const { file } = view.task;
  if (view.state === 'queued')
    return {
      text:
        view.place && view.place > 1 ? `Number ${view.place} in the queue` : 'Waiting for a judge',
    };
  if (view.state === 'running') {
    const { stage, making, done, total } = view.progress;
    return {
      text:
        stage === 'testing'
          ? `Running test ${done + 1} of ${total}`
          : making
            ? `Making ${making}`
            : 'Starting',
    };
  }
  const { state, steps, run } = view.outcome;
  const last = steps.at(-1);
  const grade = run?.result ?? last?.grade;
  if (state === 'aborted') return { text: 'Aborted', verdict: 'JE' };
  if (grade) return { text: grade.score, verdict: grade.verdict };
  if (state === 'failed') return { text: `${file} was not made`, verdict: 'CE' };
  return { text: `${file} is ${last?.state === 'fresh' ? 'up to date' : 'made'}`, verdict: 'AC' };
}

export function TaskRow(view: TaskView): JSX.Element {
  const { task } = view;
  const { text, verdict } = summaryOf(view);
  return (
    <li class="epm-problem">
      <div class="epm-row-text">
        <a class="stretched-link" href={workPath(task, 'job', task.id)}>
          {task.file}
        </a>
        <div class="small">
          {verdict ? (
            <Score
              verdict={verdict}
              score={text.replace(`${task.file} `, '').replace(/^(is|was) /, '')}
            />
          ) : (
            text
          )}
        </div>
      </div>
      <span class="epm-state small">
        <Time at={task.createdAt} />
      </span>
    </li>
  );
}
