export { chooseProvider } from './choose-provider.js';
export type {
  Command,
  Descriptor,
  Ending,
  Input,
  Limits,
  Outcome,
  Role,
  Terminal,
} from './command.js';
export { TEST_FILE_BYTES } from './command.js';
export { describeHostSettings } from './host-settings.js';
export { PACKAGE_ROOT } from './package-root.js';
export { type PoolOptions, SandboxPool } from './pool.js';
export type { Provider, SandboxKind } from './provider.js';
export type { Sandbox } from './sandbox.js';
