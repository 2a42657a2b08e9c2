import { LRUCache } from 'lru-cache';
import { RE2JS } from 're2js';

/** Every request tries the same few patterns, and compiling one costs far more than matching it. */
const compiled = new LRUCache<string, RE2JS>({
  max: 1000,
  maxSize: 200_000,
  sizeCalculation: (pattern) => pattern.programSize(),
  memoMethod: (pattern) => RE2JS.compile(pattern),
});

export function isPattern(pattern: string): boolean {
  try {
    compiled.memo(pattern);
    return true;
  } catch {
    return false;
  }
}

/** Whether a pattern matches the whole of an account's name. */
export function matches(pattern: string, name: string): boolean {
  return compiled.memo(pattern).matches(name);
}
