export { counted } from './counted.js';
export { decodeChunks } from './decode-chunks.js';
export { type DecodedText, decodeText } from './decode.js';
export { type Excerpt, readExcerpt, readExcerptAround } from './excerpt.js';
export { parseJson } from './json.js';
export { normaliseLines } from './lines.js';
export { oneLine } from './one-line.js';
export { printable, quote } from './printable.js';
export { withConstants } from './constants.js';
