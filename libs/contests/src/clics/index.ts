export { ContestApi } from './contest-api.js';
export { API_INFORMATION } from './endpoints.js';
export { Feed, type FeedEvent } from './feed.js';
export type { ContestView } from './view.js';
