import type { Draft } from '#libs/store';

/** An output up to this size is compared in memory, and written while the next test runs. */
const MOST_HELD_BYTES = 256 * 1024;

/** One test's files in a judgement's draft, by extension. */
export class TestFiles {
  readonly names: string[] = [];
  private readonly held = new Map<string, Buffer>();

  constructor(
    private readonly draft: Draft,
    private readonly test: string,
  ) {}

  async write(extension: string, content: string | AsyncGenerator<Buffer>): Promise<void> {
    const name = this.add(extension);
    const head = typeof content === 'string' ? Buffer.from(content) : await headOf(content);
    if (typeof content !== 'string' && head.length > MOST_HELD_BYTES)
      return this.draft.write(name, joined(head, content));
    this.held.set(extension, head);
    await this.draft.writeSoon(name, head);
  }

  duplicate(from: string, to: string): Promise<void> {
    const held = this.held.get(from);
    if (!held) return this.draft.duplicate(`${this.test}.${from}`, this.add(to));
    this.held.set(to, held);
    return this.draft.writeSoon(this.add(to), held);
  }

  read(extension: string): AsyncIterable<Buffer> | Buffer[] {
    const held = this.held.get(extension);
    return held ? [held] : this.draft.stream(`${this.test}.${extension}`);
  }

  private add(extension: string): string {
    const name = `${this.test}.${extension}`;
    this.names.push(name);
    return name;
  }
}

/** All of the content, or else more than can be held; the rest is still to be read. */
async function headOf(content: AsyncGenerator<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for (let bytes = 0; bytes <= MOST_HELD_BYTES;) {
    const next = await content.next();
    if (next.done) break;
    chunks.push(next.value);
    bytes += next.value.length;
  }
  return Buffer.concat(chunks);
}

async function* joined(head: Buffer, rest: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  yield head;
  yield* rest;
}
