import { printable } from '#libs/text';
import type { Fault } from '#libs/upkeep';
import { paint, print } from './output.js';

/** Paths and causes quote users' files. */
const oneLine = (text: string): string => printable(text).replaceAll('\n', '?');

export function printFault({ path, cause, remedy }: Fault): void {
  print(`${paint('red', oneLine(path))}\n  ${oneLine(cause)}\n  ${oneLine(remedy)}`);
}

export function printRepaired({ path, cause }: Fault): void {
  print(`${paint('green', oneLine(path))}\n  ${oneLine(cause)}\n  Repaired.`);
}
