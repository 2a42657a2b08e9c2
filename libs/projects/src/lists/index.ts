export { Favorites, type OpenFavorites } from './favorites.js';
export { MAX_DESCRIPTION_LENGTH } from './list-file.js';
export { Lists } from './lists.js';
export type { Arrangement } from './ordering.js';
export { importList, PublishedLists } from './published-lists.js';
export type { ListEntry, OpenList } from './reader.js';
