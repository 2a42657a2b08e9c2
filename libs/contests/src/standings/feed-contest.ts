import { z } from 'zod';
import { messageOf, Refusal } from '#libs/errors';
import {
  COLLECTION_SCHEMAS,
  type CollectionName,
  contestSchema,
  eventSchema,
  type FeedObject,
  identifiedSchema,
} from './feed-objects.js';
import type { Piece } from './feed-splitter.js';

const SHOWN_CHARACTERS = 40;

const isCollection = (type: string): type is CollectionName =>
  Object.hasOwn(COLLECTION_SCHEMAS, type);

/** A contest as the events so far leave it. References are followed only afterwards, so any order will do. */
export class FeedContest {
  settings: z.infer<typeof contestSchema> | null = null;

  private readonly collections = new Map<CollectionName, Map<string, unknown>>();

  constructor(private readonly feedName: string) {}

  /** Whether any event was about the collection, which may be empty even so. */
  mentions(name: CollectionName): boolean {
    return this.collections.has(name);
  }

  all<Name extends CollectionName>(name: Name): ReadonlyMap<string, FeedObject<Name>> {
    return (this.collections.get(name) ?? new Map()) as Map<string, FeedObject<Name>>;
  }

  fault(line: number, cause: string): Refusal {
    return new Refusal('invalid', `${this.feedName}, line ${line}: ${cause}.`);
  }

  apply(piece: Piece): void {
    const { line } = piece;
    const { type, id, op, data } = this.parse(eventSchema, this.jsonOf(piece), line, 'event');
    const isDeletion = op === 'delete' || data === null || data === undefined;
    if (type === 'contest' || type === 'contests') {
      const contest: unknown = Array.isArray(data) ? data[0] : data;
      if (!isDeletion && contest) this.settings = this.parse(contestSchema, contest, line, type);
    }
    if (!isCollection(type)) return;

    const objects = this.collections.get(type) ?? new Map<string, unknown>();
    this.collections.set(type, objects);
    const isWhole = Array.isArray(data);
    const eventsId = op || isWhole ? null : id;
    if (!op && (isWhole || (isDeletion && typeof id !== 'string'))) objects.clear();
    for (const object of isWhole ? (data as unknown[]) : [data ?? {}]) {
      const key = this.parse(identifiedSchema, object, line, type).id ?? eventsId;
      if (typeof key !== 'string') {
        if (op || !isDeletion) throw this.fault(line, `${type}: an object has no id`);
      } else if (isDeletion) {
        objects.delete(key);
      } else {
        const fields = this.parse<object>(COLLECTION_SCHEMAS[type], object, line, type);
        objects.set(key, Object.assign(fields, { id: key, line }));
      }
    }
  }

  private jsonOf({ text, line }: Piece): unknown {
    if (!text.startsWith('{')) {
      const shown = JSON.stringify(text.slice(0, SHOWN_CHARACTERS));
      throw this.fault(line, `expected an event in JSON, but found ${shown}`);
    }
    try {
      return JSON.parse(text);
    } catch (error) {
      throw this.fault(line, `this is not valid JSON: ${messageOf(error)}`);
    }
  }

  private parse<T>(schema: z.ZodType<T>, value: unknown, line: number, what: string): T {
    const result = schema.safeParse(value);
    if (result.success) return result.data;
    const faults = result.error.issues.map(
      ({ path, message }) => `${z.core.toDotPath([what, ...path])}: ${message}`,
    );
    throw this.fault(line, faults.join('; '));
  }
}
