export { Compiler } from './compiler.js';
export { languageOfFile, LANGUAGES } from './languages/index.js';
export { type Finding, judgeError, makePlan, type Planning } from './plan.js';
export { formatRout } from './rout.js';
export { runPlan, type RunReport } from './run-plan.js';
export { selfTest } from './self-test.js';
export { MAX_SOURCE_BYTES, readSource, sourceTooLarge } from './source.js';
