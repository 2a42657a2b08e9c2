import { Controller, Get, Param, Post, Req, Res, type StreamableFile } from '@nestjs/common';
import type { Request, Response } from 'express';
import type { Actor, Visit } from '#libs/accounts';
import { Plans } from '#libs/contests';
import { Refusal } from '#libs/errors';
import { LANGUAGES, readSource } from '#libs/judge';
import { sha256 } from '#libs/names';
import type { ProblemKey } from '#libs/store';
import { Results, Submissions } from '#libs/submissions';
import { Pulls } from '#libs/workspace';
import { download } from '../../http/download.js';
import { type Fields, Posted, QueryText } from '../../http/form.js';
import { receiptOf } from '../../http/receipt.js';
import { requestIdOf } from '../../http/request-log.js';
import { Caller, NoTab, ProblemTab, Visitor } from '../../http/route-kinds.js';
import { data, type DataReply, redirect, type Reply } from '../../ui/reply.js';
import type { EditorText, Started } from './contract.js';
import { Panels } from './panels.js';
import { Key, PROBLEM_ROUTE, problemPath } from './problem-path.js';
import { problemPage } from './problem.view.js';
import { Statements } from './statements.js';

/** The editor's text, named as the manual names a solution. */
function sourceOf(
  key: ProblemKey,
  { language, text = '' }: Fields,
): { fileName: string; content: Buffer } {
  const extension = LANGUAGES.find(({ id }) => id === language)?.extensions[0];
  if (!extension) throw new Refusal('invalid', 'Choose a language.');
  if (text.trim() === '')
    throw new Refusal('invalid', 'The editor is empty. Write a solution first.');
  return { fileName: `${key.problem}.${extension}`, content: Buffer.from(text) };
}

function nullIfRefused(error: unknown): null {
  if (error instanceof Refusal) return null;
  throw error;
}

@Controller(PROBLEM_ROUTE)
@ProblemTab()
export class ProblemController {
  constructor(
    private readonly statements: Statements,
    private readonly submissions: Submissions,
    private readonly results: Results,
    private readonly panels: Panels,
    private readonly pulls: Pulls,
    private readonly plans: Plans,
  ) {}

  @Get()
  async show(
    @Visitor() visit: Visit,
    @Key() key: ProblemKey,
    @QueryText('attempt') id: string | undefined,
    @QueryText('history') length: string | undefined,
  ): Promise<Reply> {
    const { actor } = visit;
    const problem = await this.statements.open(actor, key);
    await this.pulls.pullSilently(actor, key);
    const shown = id ? await this.results.attempt(actor, key, id).catch(nullIfRefused) : null;
    if (id && !shown)
      return redirect(problemPath(key), {
        tone: 'warning',
        text: "That result is another account's, or is no longer kept.",
      });
    const history = await this.results.history(actor, key, problem.may);
    const entered = await this.plans.find(actor, key.project);
    return problemPage({
      ...problem,
      key,
      visit,
      entered,
      assignment: await this.panels.assignment(entered, key.problem),
      lastText: await this.results.lastSource(actor, key, history),
      result: shown && (await this.panels.result(shown)),
      history: await this.panels.history(history, problem.manifest, length === 'all'),
    });
  }

  @Get('files/:name')
  @NoTab()
  async file(
    @Caller() actor: Actor,
    @Key() key: ProblemKey,
    @Param('name') name: string,
    @Res({ passthrough: true }) response: Response,
  ): Promise<StreamableFile> {
    const read = (await this.statements.open(actor, key)).statement.files.get(name);
    if (!read) throw new Refusal('not-found', 'The problem has no such file.');
    return download(response, name, read());
  }

  /** Reads a dropped file as a submit would, whatever its encoding, for the editor to show. */
  @Post('open-file')
  async openFile(
    @Caller() actor: Actor,
    @Key() key: ProblemKey,
    @Posted() { name = '', base64 = '' }: Fields,
  ): Promise<DataReply<EditorText>> {
    await this.statements.open(actor, key);
    const { language, text } = readSource(name, Buffer.from(base64, 'base64'));
    return data({ language: language.id, text });
  }

  @Post('run')
  async run(
    @Caller() actor: Actor,
    @Key() key: ProblemKey,
    @Posted() fields: Fields,
    @Req() request: Request,
  ): Promise<DataReply<Started>> {
    // As in a test, the last line ends too.
    const input =
      fields.input === undefined
        ? undefined
        : Buffer.from(fields.input.replace(/(?<=[^\n])$/, '\n'));
    const requestId = requestIdOf(request);
    return data({
      id: await this.submissions.tryOut(actor, {
        ...key,
        ...sourceOf(key, fields),
        input,
        requestId,
      }),
    });
  }

  @Post('submit')
  async submit(
    @Caller() actor: Actor,
    @Key() key: ProblemKey,
    @Posted() fields: Fields,
    @Req() request: Request,
  ): Promise<DataReply<Started>> {
    // One submission for a click, even if Redis forgets that the request has been seen.
    const idempotencyKey = sha256(JSON.stringify([key, fields.$ID, fields.language, fields.text]));
    const requestId = requestIdOf(request);
    return data({
      id: await this.submissions.submit(actor, {
        ...key,
        ...sourceOf(key, fields),
        idempotencyKey,
        receivedAt: receiptOf(request),
        requestId,
      }),
    });
  }
}
