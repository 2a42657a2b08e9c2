import { Refusal } from '#libs/errors';
import { printable } from '#libs/text';
import { MAX_FAULTS_NAMED } from './limits.js';

const MAX_QUOTED = 40;

export class Fault extends Error {
  override readonly name = 'Fault';

  constructor(
    readonly line: number,
    cause: string,
  ) {
    super(cause);
  }
}

/** A word of the file, fit for a message. */
export function quote(word: string): string {
  return `"${printable(word.length > MAX_QUOTED ? `${word.slice(0, MAX_QUOTED)}...` : word)}"`;
}

export function refusalOf(fileName: string, faults: Fault[]): Refusal {
  const lines = faults
    .slice(0, MAX_FAULTS_NAMED)
    .map(({ line, message }) => `${fileName}, line ${line}: ${message}.`);
  if (faults.length > MAX_FAULTS_NAMED) lines.push(`${fileName} has more faults after these.`);
  return new Refusal('invalid', lines.join('\n'));
}
