import { extname } from 'node:path';
import type { ProblemKey } from '#libs/store';
import { filePath } from '../problem-path.js';

export type Content = () => AsyncIterable<Buffer>;

/** The files that a problem's page gives out, each under a plain name of its own. */
export class Offers {
  readonly files = new Map<string, Content>();
  private readonly taken = new Set<string>();

  constructor(private readonly key: ProblemKey) {}

  /** Gives out nothing yet. */
  reserve(wanted: string): { url: string; offer: (content: Content) => void } {
    const plain = wanted.replaceAll('/', '-');
    const extension = extname(plain);
    const stem = plain.slice(0, plain.length - extension.length);
    const name = this.taken.has(plain) ? `${stem}-${this.taken.size}${extension}` : plain;
    this.taken.add(name);
    return { url: filePath(this.key, name), offer: (content) => this.files.set(name, content) };
  }

  /** Returns the file's URL. */
  add(wanted: string, content: Content): string {
    const { url, offer } = this.reserve(wanted);
    offer(content);
    return url;
  }
}
