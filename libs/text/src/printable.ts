/** Text that cannot steer a terminal: control characters but tab and newline become "?". */
export function printable(text: string): string {
  return text.replace(/\r(?=\n)/g, '').replace(/[^\P{Cc}\t\n]|[\u202a-\u202e\u2066-\u2069]/gu, '?');
}
