import { styleText } from 'node:util';
import { printable } from '#libs/text';

type Style = Parameters<typeof styleText>[0];

const colours = process.stdout.isTTY && process.stdout.hasColors();
let statusShown = false;

/** Style text only after `printable` has seen it. */
export function paint(style: Style, text: string): string {
  return colours ? styleText(style, text) : text;
}

/** Shows one line of progress on a terminal, until the next output replaces it. */
export function showStatus(text: string): void {
  if (!process.stderr.isTTY) return;
  const line = printable(text).replaceAll('\n', ' ');
  process.stderr.write(`\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}`);
  statusShown = true;
}

export function clearStatus(): void {
  if (statusShown) process.stderr.write('\r\x1b[K');
  statusShown = false;
}

export function print(text: string): void {
  clearStatus();
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value));
}

/** For what is not the command's answer. */
export function tell(text: string): void {
  clearStatus();
  process.stderr.write(`${printable(text)}\n`);
}

export function complain(text: string): void {
  tell(`epm: ${text}`);
}
