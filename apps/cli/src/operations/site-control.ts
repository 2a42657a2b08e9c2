import type { Status } from '#libs/operations';

/** A running site, however it is reached. */
export interface SiteControl {
  status(): Promise<Status>;
  setPaused(isPaused: boolean): Promise<unknown>;
  /** Returns the IDs of the workers that were asked. */
  setDraining(worker: string, drains: boolean): Promise<string[]>;
}
