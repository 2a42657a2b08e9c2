const MAX_QUOTED = 40;

/** Text that cannot steer a terminal: control characters but tab and newline become "?". */
export function printable(text: string): string {
  return text.replace(/\r(?=\n)/g, '').replace(/[^\P{Cc}\t\n]|[\u202a-\u202e\u2066-\u2069]/gu, '?');
}

/** A piece of a user's file, fit for a message. */
export function quote(word: string): string {
  return `"${printable(word.length > MAX_QUOTED ? `${word.slice(0, MAX_QUOTED)}...` : word)}"`;
}
