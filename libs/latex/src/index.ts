export { latexToHtml } from './convert.js';
export type { Surroundings } from './converter.js';
export { Formulas } from './formulas.js';
export { SAMPLE_MARKS } from './html.js';
