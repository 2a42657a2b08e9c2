export { drawPdf } from './draw-pdf.js';
export { MAX_DRAWING_BYTES } from './limits.js';
