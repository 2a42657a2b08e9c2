export { type ReadProblem, readEpmProblem } from './epm-problem.js';
export { type Export, Exporter } from './exporter.js';
export { type Imported, Importer, type ImportEvent } from './importer.js';
export { withOneProblem } from './problem-set.js';
export { stemOf } from './epm-stem.js';
export { warningsAbout } from './test-warnings.js';
