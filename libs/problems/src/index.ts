export {
  isSafeName,
  kindOf,
  type FileKind,
  MAX_BYTES,
  rightName,
  splitName,
} from './file-names.js';
export { type Choices, type Makefile, makefileSchema, splitArguments } from './makefile.js';
export { OPTION_SPECS, type OptionKey, type OptionSpec } from './option-specs.js';
export {
  applyOptions,
  type Options,
  type OptionTexts,
  parseOptions,
  readOptionTexts,
  resolveOptions,
} from './options.js';
export { type Inventory, type KnownFile, Planner, type Step } from './planner.js';
export { parseRunFile } from './run-file.js';
export { type Template, templates } from './templates.js';
export { parseYaml } from './yaml.js';
