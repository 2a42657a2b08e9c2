export { FileEdits } from './file-edits.js';
export { FileSet, type VisibleFile } from './file-set.js';
export { isOutOfDate } from './freshness.js';
export { type MakefileForm, Makefiles } from './makefiles.js';
export { TaskHandler } from './task-handler.js';
export { Tasks, type TaskView } from './tasks.js';
export { TerminalHandler } from './terminal-handler.js';
export { Terminals } from './terminals.js';
export { type Workspace, Workspaces } from './workspaces.js';
