export {
  clockOf,
  CONTEST_SITTING,
  type ContestClock,
  type ContestPlan,
  isContest,
  type Phase,
  phaseOf,
  sittingOf,
} from './contest-clock.js';
export { participantOf, type Seat, takeSeat } from './seat.js';
export {
  addDays,
  describeTime,
  hasClosed,
  hasOpened,
  isFor,
  type Terms,
  termsOf,
} from './windows.js';
