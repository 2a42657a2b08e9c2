import { Refusal } from '#libs/errors';
import { MAX_FAULTS_NAMED } from './limits.js';

export class Fault extends Error {
  override readonly name = 'Fault';

  constructor(
    readonly line: number,
    cause: string,
  ) {
    super(cause);
  }
}

export function refusalOf(fileName: string, faults: Fault[]): Refusal {
  const lines = faults
    .slice(0, MAX_FAULTS_NAMED)
    .map(({ line, message }) => `${fileName}, line ${line}: ${message}.`);
  if (faults.length > MAX_FAULTS_NAMED) lines.push(`${fileName} has more faults after these.`);
  return new Refusal('invalid', lines.join('\n'));
}
