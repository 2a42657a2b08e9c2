import { createHash, randomBytes } from 'node:crypto';
import { z } from 'zod';

export const idSchema = z
  .string()
  .regex(/^[0-9a-f]{32}$/)
  .brand<'Id'>();
export type Id = z.infer<typeof idSchema>;

export function randomId(): Id {
  return randomBytes(16).toString('hex') as Id;
}

/** The same parts always give the same ID. */
export function derivedId(...parts: string[]): Id {
  return sha256(JSON.stringify(parts)).slice(0, 32) as Id;
}

export function sha256(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}
