export type { ByteSource } from './byte-window.js';
export { compareIcpcOutput } from './icpc/compare.js';
export { compareOutput } from './compare.js';
export type { Comparison, Difference, Place } from './comparison.js';
export { formatScore } from './format.js';
export { DEFAULT_SCORING, parseScoringArguments, type ScoringOptions } from './options.js';
export {
  isVerdictOnly,
  type Verdict,
  VERDICT_NAMES,
  VERDICT_ONLY,
  verdictOf,
  VERDICTS,
} from './verdict.js';
export { type IcpcOptions, parseIcpcArguments } from './icpc/options.js';
export { formatPoints, scoreWithPoints } from './points.js';
