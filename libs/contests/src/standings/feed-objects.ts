/* What a ranking needs of a feed's objects, in any version of CLICS from 2019 on. */
import { z } from 'zod';
import { parseReltime } from './reltime.js';

const id = z.union([z.string(), z.number()], 'expected an ID').transform(String);
const flag = z.boolean().nullish();

/** A text that `parse` turns into milliseconds. */
function timeLike(example: string, parse: (text: string) => number): z.ZodType<number, string> {
  const expected = `expected a time such as ${example}`;
  return z.string(expected).transform((text, { issues }) => {
    const ms = parse(text);
    if (Number.isNaN(ms))
      issues.push({ code: 'custom', input: text, message: `${expected}, not "${text}"` });
    return ms;
  });
}

const reltime = timeLike('1:23:45', (text) => parseReltime(text) ?? NaN);
// An offset may be in hours alone, which Date.parse does not take.
const time = timeLike('2026-03-01T10:00:00Z', (text) =>
  /^\d{4}-/.test(text) ? Date.parse(text.replace(/(:[\d.]+[+-]\d\d)$/, '$1:00')) : NaN,
);
/** Until 2023 it was a number of minutes. */
const penalty = z.preprocess(
  (value) =>
    /^\d+$/.test(String(value))
      ? `${Math.floor(Number(value) / 60)}:${Number(value) % 60}:00`
      : value,
  reltime,
);

export const eventSchema = z.object({
  type: z.string('expected the type of a CLICS event'),
  /** The object's; but where there is an `op`, the event's own. */
  id: id.nullish(),
  op: z.enum(['create', 'update', 'delete']).nullish(),
  data: z.unknown().optional(),
});

export const identifiedSchema = z.object({ id: id.nullish() });

export const contestSchema = z.object({
  start_time: time.nullish(),
  duration: reltime.nullish(),
  penalty_time: penalty.nullish(),
  scoreboard_type: z.enum(['pass-fail', 'score']).nullish(),
  main_scoreboard_group_id: id.nullish(),
});

export const COLLECTION_SCHEMAS = {
  'judgement-types': z.object({ solved: flag, penalty: flag }),
  problems: z.object({ max_score: z.number().nullish() }),
  groups: z.object({ hidden: flag }),
  teams: z.object({
    name: z.string().nullish(),
    hidden: flag,
    group_ids: z.array(id).nullish(),
    group_id: id.nullish(),
  }),
  submissions: z
    .object({
      team_id: id.nullish(),
      problem_id: id,
      contest_time: reltime.nullish(),
      time: time.nullish(),
    })
    .refine(
      (submission) => typeof (submission.contest_time ?? submission.time) === 'number',
      'a submission needs a contest_time',
    ),
  judgements: z.object({
    submission_id: id,
    judgement_type_id: id.nullish(),
    simplified_judgement_type_id: id.nullish(),
    score: z.number().nullish(),
    current: flag,
    /** DOMjudge's word for `current`, before there was one. */
    valid: flag,
    start_contest_time: reltime.nullish(),
    start_time: time.nullish(),
  }),
};

export type CollectionName = keyof typeof COLLECTION_SCHEMAS;
/** With the line that last told of it. */
export type FeedObject<Name extends CollectionName> = z.infer<(typeof COLLECTION_SCHEMAS)[Name]> & {
  id: string;
  line: number;
};
