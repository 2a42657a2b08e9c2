export { type Backup, backUp } from './backup/backup.js';
export { restore, type Restored } from './backup/restore.js';
export { type CheckReport, checkSite } from './check/check-site.js';
export type { Fault } from './check/finding.js';
export { upkeepChores } from './clean/chores.js';
export { Cleaner, type CleaningReport } from './clean/cleaner.js';
