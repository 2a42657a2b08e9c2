import { printable } from '#libs/text';
import type { Fault } from '#libs/upkeep';
import { paint, print } from './output.js';

const UNITS = ['bytes', 'KiB', 'MiB', 'GiB', 'TiB'];

export function size(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(bytes || 1) / 10), UNITS.length - 1);
  return `${(bytes / 1024 ** power).toFixed(power && 1)} ${UNITS[power] ?? ''}`;
}

/** Paths and causes quote users' files. */
const oneLine = (text: string): string => printable(text).replaceAll('\n', '?');

export function printFault({ path, cause, remedy }: Fault): void {
  print(`${paint('red', oneLine(path))}\n  ${oneLine(cause)}\n  ${oneLine(remedy)}`);
}

export function printRepaired({ path, cause }: Fault): void {
  print(`${paint('green', oneLine(path))}\n  ${oneLine(cause)}\n  Repaired.`);
}
