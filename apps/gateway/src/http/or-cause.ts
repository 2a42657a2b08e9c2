import { Refusal } from '#libs/errors';

/** For one part of a page, whose refusal is shown in its place. */
export async function orCause<T>(work: () => Promise<T>): Promise<T | { cause: string }> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Refusal) return { cause: error.message };
    throw error;
  }
}
