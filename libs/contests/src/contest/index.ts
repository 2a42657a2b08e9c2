export { type Audience, Board, Boards, labelOf } from './board.js';
export { Clarifications, MOST_CHARACTERS } from './clarifications.js';
export {
  audienceOf,
  ContestProblems,
  type InContest,
  type Labelled,
  labelledProblems,
  labelsOf,
  type ListedProblem,
} from './problems.js';
export { describeUnsettled, type Resolution, Resolver } from './resolver.js';
export { hasEntrants, hasRevealed, settingsStamp } from './settings.js';
export { ContestSetup, type Offers } from './setup.js';
export {
  columnsOf,
  findTeam,
  isRevealing,
  pagesOf,
  rowsOn,
  type ShownCell,
  type ShownRow,
  shownRow,
  spotlightOf,
} from './sheet.js';
export {
  type ListedSubmission,
  type SubmissionFilter,
  SubmissionList,
  type SubmissionPage,
  WAITING,
} from './submission-list.js';
export { isUnanswered, mayHear, type Reader, readerOf, type Thread, threadsOf } from './threads.js';
