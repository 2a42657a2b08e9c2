import { readdirSync, readFileSync } from 'node:fs';

/** A process's state and parent, or nothing once it is gone. */
function statusOf(pid) {
  try {
    return readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
  } catch {
    return [];
  }
}

export function isAlive(pid) {
  const [state] = statusOf(pid);
  return state !== undefined && state !== 'Z';
}

export function descendantsOf(pid) {
  const children = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name) && Number(statusOf(name)[1]) === pid)
    .map(Number);
  return children.flatMap((child) => [child, ...descendantsOf(child)]);
}
