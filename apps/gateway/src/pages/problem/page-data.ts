import type { JSX } from 'preact';
import type { Visit } from '#libs/accounts';
import type { Entered } from '#libs/contests';
import type { Grants } from '#libs/projects';
import type { Manifest, ProblemKey } from '#libs/store';
import type { WorkspaceConfig } from './contract.js';
import type { ResultPanel } from './panels.js';
import type { Statement } from './statements.js';

export interface ProblemPageData {
  key: ProblemKey;
  visit: Visit;
  may: Grants;
  manifest: Manifest;
  statement: Statement;
  lastText: WorkspaceConfig['last'];
  result: ResultPanel | null;
  history: JSX.Element;
  /** The project's course or contest, where the visitor may enter it. */
  entered: Entered | null;
  assignment: JSX.Element | null;
}
