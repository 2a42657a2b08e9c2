/* What the pages of a problem directory and their browser code tell each other. */

export interface NameOffer {
  name: string;
  /** Whether the account has a file of that name. */
  replaces: boolean;
}

export interface FileConfig {
  language: string;
  text: string;
  readOnly: boolean;
}

/** Sent as text over a terminal's WebSocket, once. Output is binary. */
export interface TerminalEnd {
  reason: string;
}
