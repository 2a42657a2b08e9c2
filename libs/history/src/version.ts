import { HostFault } from '#libs/errors';

/** Ubuntu 22.04's. An older one may lack options of the log, or hold back `update-ref`'s replies. */
const OLDEST = '2.34';

export function isBefore(version: string, other: string): boolean {
  return version.localeCompare(other, 'en', { numeric: true }) < 0;
}

/** The version in the output of `git version`, unless it is too old. */
export function requireVersion(output: string): string {
  const version = /\d+(\.\d+)+/.exec(output)?.[0];
  if (version && !isBefore(version, OLDEST)) return version;
  throw new HostFault(
    `The history of uploads needs git ${OLDEST} or later, and the git on the PATH is ` +
      `${version ?? 'of an unknown version'}. Install a newer one.`,
  );
}
