import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { addDays, hasClosed, hasOpened, termsOf } from '#libs/projects';
import { Ledger, Plan } from '#libs/store';
import { sittingWith } from '../../../../test/support/plans.js';
import { daysLate, gradeOf } from './grade.js';

const OSLO = 'Europe/Oslo';
const HOUR = 3600_000;
const DUE = '2030-01-15T12:00:00.000+01:00';
const ADA = { id: '1', role: 'solver', account: 'ada', section: '' };
const after = (ms) => new Date(Date.parse(DUE) + ms).toISOString();

/** Each submit is its distance from the due time, its verdict, and any more of its mark. */
function grade(submits, { extension, override, set, ...fields } = {}) {
  const plan = new Plan('cs', { kind: 'course', zone: OSLO }, DUE);
  const sitting = sittingWith('hw', [{ problem: 'sum', ...set }], {
    ...{ opens: after(-1000 * HOUR), due: DUE, ...fields },
  });
  if (extension) {
    const whole = { days: 0, until: null, submits: 0, ...extension };
    plan.apply({ type: 'extension', participant: '1', sitting: 'hw', extension: whole }, {});
  }
  if (override) plan.apply({ type: 'override', participant: '1', problem: 'sum', override }, {});
  const lines = submits.map(([ms, verdict, more], index) => ({
    ...{ id: `s${index}`, problem: 'sum', account: 'ada', receivedAt: after(ms) },
    mark: verdict ? { number: 1, verdict, ...more } : null,
  }));
  const ledger = new Ledger().fold({ lines });
  return gradeOf({ plan, ledger }, { sitting, set: sitting.problems[0] }, ADA);
}

const statuses = ({ submits }) => submits.map(({ status }) => status);

describe('days late', () => {
  it.each([
    ['an ordinary day', DUE, 24],
    ['the day that the clocks go forward', '2030-03-30T12:00:00+01:00', 23],
    ['the day that the clocks go back', '2030-10-26T12:00:00+02:00', 25],
  ])('end to the millisecond on %s', (_, due, hours) => {
    const late = (ms) => daysLate(due, Date.parse(due) + ms, OSLO);
    expect([-1, 0, 1].map(late)).toEqual([0, 0, 1]);
    expect([0, 1].map((ms) => late(hours * HOUR + ms))).toEqual([1, 2]);
    expect([0, 1].map((ms) => late((hours + 24) * HOUR + ms))).toEqual([2, 3]);
  });

  it("go by the course's zone, in whichever offset the time was stored", () => {
    const due = '2030-03-09T17:00:00Z';
    const ms = Date.parse(due) + 23.5 * HOUR;
    expect([daysLate(due, ms, 'America/New_York'), daysLate(due, ms, OSLO)]).toEqual([2, 1]);
  });

  it('are the fewest days of extension that would put the submit on time', () => {
    const zones = fc.constantFrom(OSLO, 'America/Santiago', 'Australia/Lord_Howe', 'Asia/Kolkata');
    const span = fc.integer({ min: 1, max: 400 * 24 }).map((hours) => hours * HOUR);
    const property = fc.property(zones, span, span, (zone, start, delay) => {
      const due = after(start);
      const ms = Date.parse(due) + delay;
      const days = daysLate(due, ms, zone);
      expect(addDays(due, days, zone)).toBeGreaterThanOrEqual(ms);
      expect(addDays(due, days - 1, zone)).toBeLessThan(ms);
    });
    fc.assert(property, { seed: 7, numRuns: 200 });
  });
});

describe('a window', () => {
  it('opens and closes to the millisecond', () => {
    const window = { opens: DUE, due: null, closes: after(HOUR) };
    const at = (ms) => Date.parse(DUE) + ms;
    expect([-1, 0].map((ms) => hasOpened(window, at(ms)))).toEqual([false, true]);
    expect([-1, 0].map((ms) => hasClosed(window, at(HOUR + ms)))).toEqual([false, true]);
  });

  it.each([
    ['2030-03-30T23:59:59.999+01:00', '2030-04-01T23:59:59.999+02:00'],
    ['2030-10-26T23:59:59.999+02:00', '2030-10-28T23:59:59.999+01:00'],
  ])('keeps its time on the clock when %s is extended by two days', (due, moved) => {
    const { terms } = grade([], { due, closes: due, extension: { days: 2 } });
    expect([terms.due, terms.closes].map(Date.parse)).toEqual([moved, moved].map(Date.parse));
  });

  it('is never shortened by an extension until a time', () => {
    const closes = after(48 * HOUR);
    const { terms } = grade([], { closes, extension: { until: after(HOUR) } });
    expect([terms.due, terms.closes].map(Date.parse)).toEqual(
      [after(HOUR), closes].map(Date.parse),
    );
  });

  it("is a problem's own where it has one", () => {
    const sitting = sittingWith('hw', [{ problem: 'sum', due: after(HOUR) }], { due: DUE });
    const terms = termsOf(new Plan('cs', {}, DUE), { sitting, set: sitting.problems[0] });
    expect(terms).toMatchObject({ opens: sitting.opens, due: after(HOUR), closes: null });
  });
});

describe('a grade', () => {
  it('is nothing before a submit is judged, and 0 for one that does not compile', () => {
    const cases = [[], [[0, null]], [[0, 'JE']], [[0, 'CE']], [[0, 'WA']]];
    expect(cases.map((submits) => grade(submits).points)).toEqual([null, null, null, 0, 0]);
  });

  it('loses the penalty from the first millisecond, and never goes below 0', () => {
    const pointsAt = (ms) => grade([[ms, 'AC']], { latePercent: 40 }).points;
    expect([0, 1, 24 * HOUR + 1, 48 * HOUR + 1].map(pointsAt)).toEqual([100, 60, 20, 0]);
  });

  it("scales a problem's own points to those that it is set for", () => {
    const part = [[1, 'WA', { points: 20, maxPoints: 60 }]];
    expect(grade(part, { set: { points: 12 }, latePercent: 25 }).counted).toMatchObject({
      earned: 4,
      points: 3,
    });
  });

  it('is the best after penalties, or else the last that ran', () => {
    const submits = [
      [-2, 'WA', { points: 70, maxPoints: 100 }],
      [-1, 'WA', { points: 10, maxPoints: 100 }],
      [1, 'AC'],
      [2, 'CE'],
    ];
    expect(grade(submits, { latePercent: 50 }).points).toBe(70);
    expect(grade(submits, { latePercent: 50, counts: 'last' }).points).toBe(50);
  });

  it('counts nothing over the limit, to which compile and judge errors add nothing', () => {
    const submits = ['CE', 'WA', 'JE', null, 'AC'].map((verdict, ms) => [ms - 9, verdict]);
    const limited = grade(submits, { submitLimit: 2 });
    expect(statuses(limited)).toEqual(['free', 'judged', 'free', 'pending', 'over-limit']);
    expect(limited).toMatchObject({ used: 2, points: 0 });
    expect(grade(submits, { submitLimit: 2, extension: { submits: 1 } }).points).toBe(100);
  });

  it('counts nothing from closing on, unless an extension moves that', () => {
    const submits = [
      [HOUR - 1, 'WA'],
      [HOUR, 'AC'],
    ];
    const terms = { closes: after(HOUR), latePercent: 10 };
    expect(statuses(grade(submits, terms))).toEqual(['judged', 'after-closing']);
    expect(grade(submits, { ...terms, extension: { days: 1 } }).points).toBe(100);
  });

  it('is the override where there is one, even of 0', () => {
    expect(grade([[0, 'AC']], { override: { points: 0, comment: 'Copied' } }).points).toBe(0);
  });

  it('leaves out what was submitted to a removed problem of the same name', () => {
    expect(grade([[-5, 'AC']], { set: { since: after(-1) } }).submits).toEqual([]);
  });
});
