import { Injectable } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { stripComments } from '#libs/judge';
import { Access, type Grants, mayRead } from '#libs/projects';
import type { Manifest, ProblemKey, ProblemVersion } from '#libs/store';
import { decodeText, type Excerpt, readExcerpt } from '#libs/text';
import { type RenderedMarkdown, renderMarkdown } from '../../ui/markdown.js';
import { filePath } from './problem-path.js';

export interface Statement {
  text: ({ kind: 'markdown' } & RenderedMarkdown) | { kind: 'pdf'; url: string } | { kind: 'none' };
  samples: { name: string; input: Excerpt; answer: Excerpt }[];
  /** The only files of the problem that its page gives out, by name. */
  files: Map<string, () => AsyncIterable<Buffer>>;
}

const SAMPLE_LINES = 40;
const SAMPLES_SHOWN = 10;

/** For a generator's input, whose other "!!" lines are commands to it. */
function withoutComments(excerpt: Excerpt): Excerpt {
  return { ...excerpt, lines: excerpt.lines.filter(({ text }) => !text.startsWith('!!##')) };
}

async function readStatement(key: ProblemKey, version: ProblemVersion): Promise<Statement> {
  const { statement, tests, generator, files: all } = version.manifest;
  const files: Statement['files'] = new Map();
  const offer = (name: string): void => void files.set(name, () => version.stream(name));

  let text: Statement['text'] = { kind: 'none' };
  if (statement?.endsWith('.pdf')) {
    text = { kind: 'pdf', url: filePath(key, statement) };
    offer(statement);
  } else if (statement) {
    const source = decodeText(await version.read(statement), statement).text;
    text = { kind: 'markdown', ...renderMarkdown(source, (name) => filePath(key, name)) };
    for (const image of text.images) if (Object.hasOwn(all, image)) offer(image);
  }

  const samples = [];
  for (const { name, input, answer } of tests
    .filter(({ sample }) => sample)
    .slice(0, SAMPLES_SHOWN)) {
    const readInput = (): AsyncIterable<Buffer> =>
      generator.kind === 'strip-comments'
        ? stripComments(version.stream(input))
        : version.stream(input);
    const readAnswer = (): AsyncIterable<Buffer> => stripComments(version.stream(answer));
    files.set(`${name}.in`, readInput).set(`${name}.ftest`, readAnswer);
    samples.push({
      name,
      input: withoutComments(await readExcerpt(readInput(), 1, SAMPLE_LINES)),
      answer: await readExcerpt(readAnswer(), 1, SAMPLE_LINES),
    });
  }
  return { text, samples, files };
}

/** What a student may read of a problem. */
@Injectable()
export class Statements {
  /** Kept for as long as the store keeps the version's manifest: a class reads one statement together. */
  private readonly rendered = new WeakMap<Manifest, Statement>();

  constructor(private readonly access: Access) {}

  async open(
    actor: Actor,
    key: ProblemKey,
  ): Promise<{ statement: Statement; manifest: Manifest; may: Grants }> {
    const { version, may } = await this.access.open(actor, key);
    if (!mayRead(may))
      throw new Refusal('forbidden', `The problem ${key.problem} is not open to you yet.`);
    const { manifest } = version;
    const statement = this.rendered.get(manifest) ?? (await readStatement(key, version));
    this.rendered.set(manifest, statement);
    return { statement, manifest, may };
  }
}
