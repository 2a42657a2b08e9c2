import { createInterface } from 'node:readline';
import { z } from 'zod';
import type { Engine } from './engine.js';

export type Report = (line: string) => void;

const progressEvent = z.object({
  stream: z.string().optional(),
  errorDetail: z.object({ message: z.string().optional() }).optional(),
  /** Deprecated since API 1.48, in favour of `errorDetail`. */
  error: z.string().optional(),
});

/** The ID of the image with this name, or null if the engine has none. */
export async function imageId(engine: Engine, name: string): Promise<string | null> {
  try {
    return (await engine.docker.getImage(name).inspect()).Id;
  } catch (error) {
    if (error instanceof Error && 'statusCode' in error && error.statusCode === 404) return null;
    throw error;
  }
}

/**
 * Reads the reply to a build, pull or import to its end. These fail with status 200 and an error
 * in the body, which this throws. `onEvent` gets each event's text, which may be empty.
 */
export async function followProgress(
  reply: NodeJS.ReadableStream,
  onEvent: (text: string) => void = () => undefined,
): Promise<void> {
  for await (const line of createInterface({ input: reply, crlfDelay: Infinity })) {
    if (!line.trim()) continue;
    const event = progressEvent.parse(JSON.parse(line));
    const fault = event.errorDetail?.message || event.error;
    if (fault) throw new Error(fault);
    onEvent(event.stream ?? '');
  }
}
