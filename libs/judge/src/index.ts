export { Compiler } from './compiler.js';
export { languageOfFile, LANGUAGES } from './languages/index.js';
export {
  type Finding,
  judgeError,
  makePlan,
  type Planning,
  select,
  type Selection,
} from './plan.js';
export { formatRout } from './rout.js';
export { OWN_INPUT, runOnInput, runPlan, type RunReport } from './run-plan.js';
export { selfTest, startProvenPool } from './self-test.js';
export { MAX_SOURCE_BYTES, readSource, sourceTooLarge } from './source.js';
export { stripComments } from './strip-comments.js';
export { solutionLimits } from './limits.js';
export type { Language } from './languages/language.js';
export { diagnose } from './debug.js';
export { hasTex, typeset } from './latex.js';
export type { Execution, Program } from './program.js';
export type { Source } from './source.js';
export { excerpt } from './test-report.js';
export { type Recipe, recipeOf } from './validator/recipe.js';
