import { posix } from 'node:path';
import { Injectable } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { Access, type Grants, mayRead } from '#libs/projects';
import type { Manifest, ProblemKey, ProblemVersion } from '#libs/store';
import { Offers } from './statement/offers.js';
import { attachmentsOf } from './statement/reach.js';
import { readSamples, type Sample } from './statement/samples.js';
import { readStatementText, type StatementText } from './statement/text.js';

export interface Statement {
  text: StatementText;
  samples: Sample[];
  attachments: { name: string; url: string }[];
  /** The only files of the problem that its page gives out, by name. */
  files: Offers['files'];
}

/** It may have been only that the host was busy. */
const RETRY_TYPESETTING_MS = 5 * 60_000;

async function readStatement(key: ProblemKey, version: ProblemVersion): Promise<Statement> {
  const { problem } = key;
  const offers = new Offers(key);
  const attachments = attachmentsOf(version.manifest).map((path) => {
    const name = posix.basename(path);
    return { name, url: offers.add(name, () => version.stream(path)) };
  });
  const { samples, paths } = await readSamples(version, offers, problem);
  const text = await readStatementText(version, offers, { problem, samplePaths: paths });
  return { text, samples, attachments, files: offers.files };
}

/** What a student may read of a problem. */
@Injectable()
export class Statements {
  /** Kept for as long as the store keeps the version's manifest: a class reads one statement together. */
  private readonly rendered = new WeakMap<Manifest, Promise<Statement>>();

  constructor(private readonly access: Access) {}

  async open(
    actor: Actor,
    key: ProblemKey,
  ): Promise<{ statement: Statement; manifest: Manifest; may: Grants }> {
    const { version, may } = await this.access.open(actor, key);
    if (!mayRead(may))
      throw new Refusal('forbidden', `The problem ${key.problem} is not open to you yet.`);
    const { manifest } = version;
    const statement = await (this.rendered.get(manifest) ?? this.read(key, version));
    return { statement, manifest, may };
  }

  private read(key: ProblemKey, version: ProblemVersion): Promise<Statement> {
    const statement = readStatement(key, version);
    const forget = (): void => void this.rendered.delete(version.manifest);
    this.rendered.set(version.manifest, statement);
    statement.then(({ text }) => {
      if (text.kind === 'source') setTimeout(forget, RETRY_TYPESETTING_MS).unref();
    }, forget);
    return statement;
  }
}
