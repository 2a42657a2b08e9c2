export type { Dropping, ImportPreview, Revision } from './import-plan.js';
export { type ApplyRequest, RosterImports } from './imports.js';
export { type Invitation, Joining } from './joining.js';
export { type Listed, type RosterListing, type RosterQuery, SHOWN, type Shown } from './listing.js';
export { rosterSections, takesTeams } from './places.js';
export { Rosters } from './rosters.js';
