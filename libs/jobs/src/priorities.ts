import { type Job, JOB_CLASSES } from '#libs/store';

/*
 * Lower goes first. Never 0, which BullMQ would put before every priority, and at most 2^21.
 * A run stage goes before all else: its job has had its turn, and at most one waits for each slot.
 */
export const RUN_PRIORITY = 1;
export const RAISED_PRIORITY = 2;

/** A class that has not once been empty for so many rounds goes first come, first served until it is. */
const TURNS_PER_CLASS = 600_000;

/** `turn` counts from 1: the round in which the job's account is due. */
export function priorityOf(jobClass: Job['class'], turn: number): number {
  return (
    RAISED_PRIORITY +
    JOB_CLASSES.indexOf(jobClass) * TURNS_PER_CLASS +
    Math.min(turn, TURNS_PER_CLASS)
  );
}

/** 0 for a job that went out of turn. */
export function turnOf(priority: number): number {
  return priority > RAISED_PRIORITY ? ((priority - RAISED_PRIORITY - 1) % TURNS_PER_CLASS) + 1 : 0;
}
