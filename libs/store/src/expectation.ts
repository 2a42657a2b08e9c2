import { z } from 'zod';
import { VERDICTS } from '#libs/scoring';

const verdicts = z.array(z.enum(VERDICTS));

/** What a problem's author says that one of its own solutions will do. */
export const expectationSchema = z.object({
  /** In a word or a few, such as "TLE". */
  label: z.string(),
  /** Every test must end in one of these. */
  permitted: verdicts,
  /** For each list, some test must end in one of its verdicts. */
  required: z.array(verdicts),
  /** Some but not all, or a range with both its ends. */
  points: z.union([z.literal('partial'), z.tuple([z.number(), z.number()])]).optional(),
});
export type Expectation = z.infer<typeof expectationSchema>;
