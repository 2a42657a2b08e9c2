/* What the problem page and its browser code tell each other. */

export interface EditorText {
  language: string;
  text: string;
}

export interface TabConfig {
  path: string;
  sequenceId: string;
  formKey: string;
  identity: string;
  styleNonce: string;
}

export interface WorkspaceConfig extends TabConfig {
  /** Where the browser keeps this user's draft for this account and problem. */
  draftKey: string;
  readOnly: boolean;
  starters: Record<string, string>;
  /** What the account last ran or submitted. */
  last: (EditorText & { id: string }) | null;
  /** An attempt on the page that has yet to finish. */
  watching: string | null;
}

export interface Started {
  id: string;
}

export interface ResultEvent {
  html: string;
  /** For those who hear the page. */
  headline: string;
  done: boolean;
  /** The list of submissions, where it has changed. */
  historyHtml?: string;
  /** With it, for a student of a course: the deadline and the submits left. */
  assignmentHtml?: string;
}
