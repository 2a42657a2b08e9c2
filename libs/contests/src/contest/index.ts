export { type Audience, Board, Boards, labelOf } from './board.js';
