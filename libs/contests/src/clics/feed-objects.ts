import type { CollectionName } from './collections.js';
import type { ClicsObject } from './forms.js';

export interface Change {
  type: CollectionName | 'contest' | 'state';
  /** Null for a whole collection, the contest or its state. */
  id: string | null;
  /** Null for a deletion. */
  data: object | null;
}

/** What one client has been told of a contest's few objects, so that it hears only of changes. */
export class ToldObjects {
  private readonly told = new Map<Change['type'], Map<Change['id'], string>>();

  single(type: 'contest' | 'state', data: object): Change[] {
    return this.isNews({ type, id: null, data }) ? [{ type, id: null, data }] : [];
  }

  /** Those that are new, or have changed. */
  updates(type: CollectionName, objects: readonly ClicsObject[]): Change[] {
    return objects
      .map((data) => ({ type, id: data.id, data }))
      .filter((change) => this.isNews(change));
  }

  deletions(type: CollectionName, remaining: readonly ClicsObject[]): Change[] {
    const ids = new Set<Change['id']>(remaining.map(({ id }) => id));
    const told = this.of(type);
    const gone = [...told.keys()].filter((id) => !ids.has(id));
    for (const id of gone) told.delete(id);
    return gone.map((id) => ({ type, id, data: null }));
  }

  private isNews({ type, id, data }: Change): boolean {
    const [before, now] = [this.of(type).get(id), JSON.stringify(data)];
    this.of(type).set(id, now);
    return now !== before;
  }

  private of(type: Change['type']): Map<Change['id'], string> {
    const told = this.told.get(type) ?? new Map<Change['id'], string>();
    this.told.set(type, told);
    return told;
  }
}
