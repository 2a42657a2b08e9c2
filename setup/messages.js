/** A step that cannot be done. The message names the remedy. */
export class SetupFault extends Error {}

/**
 * Standard output belongs to the program that runs after the set-up.
 * @param {string} text
 */
export function say(text) {
  process.stderr.write(`setup: ${text}\n`);
}

/**
 * Whether the error's message is all that the user needs. `HostFault` is known by its name,
 * since its class does not exist before the build.
 * @param {unknown} error
 * @returns {error is Error}
 */
export function isFault(error) {
  return error instanceof SetupFault || (error instanceof Error && error.name === 'HostFault');
}
