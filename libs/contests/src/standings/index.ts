/* The command line imports this alone, as #libs/contests/standings, and so loads no queue or store. */
export { rankFeed, type RankedFeed } from './rank-feed.js';
export type { Row } from './standings.js';
