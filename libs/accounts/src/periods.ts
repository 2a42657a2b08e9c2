const DAY_MS = 24 * 3600_000;
const FIRST_PERIOD_DAYS = [2, 7];
const LATER_PERIOD_DAYS = 30;

/** How long a mailed number works. */
export const NUMBER_MINUTES = 15;

/** The stretch of time in which an address's browsers sign in by themselves. */
export interface Period {
  periodsCompleted: number;
  periodStart: Date;
}

export function endOf({ periodsCompleted, periodStart }: Period): Date {
  const days = FIRST_PERIOD_DAYS[periodsCompleted] ?? LATER_PERIOD_DAYS;
  return new Date(periodStart.getTime() + days * DAY_MS);
}

/** A confirmation joins the running period, or starts the next. */
export function periodAfterConfirmation(period: Period | null, now: Date): Period {
  if (period && now < endOf(period)) return period;
  return { periodsCompleted: period ? period.periodsCompleted + 1 : 0, periodStart: now };
}
