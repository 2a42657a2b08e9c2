import type { Paths } from './paths.js';
import type { Writer } from './writer.js';

/** Accounts' and projects' lists of problems. */
export class ListStore {
  constructor(
    protected readonly paths: Paths,
    protected readonly writer: Writer,
  ) {}
}
