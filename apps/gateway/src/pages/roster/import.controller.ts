import { Controller, Get, Post, Req } from '@nestjs/common';
import type { Request } from 'express';
import { type Entered, Plans, RosterImports } from '#libs/contests';
import { Refusal } from '#libs/errors';
import { MAX_ROSTER_BYTES, readRoster, rosterTooLarge } from '#libs/rosters';
import { type Fields, Posted } from '../../http/form.js';
import {
  data,
  type DataReply,
  type PageReply,
  redirect,
  type RedirectReply,
} from '../../ui/reply.js';
import { inBoth, planPath } from '../plans/plan-path.js';
import { RosterDrafts } from './drafts.js';
import { Asking, type Entry } from './entry.js';
import { importPage } from './import.view.js';

const PASTED = 'The pasted list';
const MAX_KEPT_TEXT_BYTES = 2 ** 20;

async function bodyOf(request: Request, fileName: string): Promise<Buffer> {
  if (request.get('Content-Type') !== 'application/octet-stream')
    throw new Refusal('invalid', 'Send the list as the body, of type application/octet-stream.');
  const chunks: Buffer[] = [];
  let size = 0;
  // Left open after a refusal, so that the refusal can still be sent.
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > MAX_ROSTER_BYTES) throw rosterTooLarge(fileName);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

@Controller(inBoth('roster/import'))
export class RosterImportController {
  constructor(
    private readonly plans: Plans,
    private readonly imports: RosterImports,
    private readonly drafts: RosterDrafts,
  ) {}

  @Get()
  async show(@Asking() entry: Entry): Promise<PageReply> {
    const entered = await this.enter(entry);
    const draft = await this.drafts.find(entered);
    const preview = draft && (await this.imports.preview(entered, draft.roster));
    return importPage(entered, draft && preview && { ...draft, preview });
  }

  @Post('paste')
  async paste(@Asking() entry: Entry, @Posted() { text = '' }: Fields): Promise<RedirectReply> {
    const entered = await this.enter(entry);
    await this.read(entered, Buffer.from(text), PASTED);
    return redirect(planPath(entered.plan, 'roster', 'import'));
  }

  /** The body is a file, or with no name a paste that is too long for a form. */
  @Post('upload')
  async upload(
    @Asking() entry: Entry,
    @Posted() { name = PASTED }: Fields,
    @Req() request: Request,
  ): Promise<DataReply<{ next: string }>> {
    try {
      const [entered, source] = [await this.enter(entry), name.slice(0, 200)];
      await this.read(entered, await bodyOf(request, source), source);
      return data({ next: planPath(entered.plan, 'roster', 'import') });
    } finally {
      request.resume();
    }
  }

  @Post('apply')
  async apply(@Asking() entry: Entry, @Posted() form: Fields): Promise<RedirectReply> {
    const entered = await this.enter(entry);
    const draft = await this.drafts.find(entered);
    if (!draft)
      throw new Refusal(
        'conflict',
        'That preview has expired, so nothing was imported. Send the list again.',
      );
    const dropping =
      form.dropping === 'all' || form.dropping === 'sections' ? form.dropping : 'none';
    const digest = form.key?.match(new RegExp(`${dropping}:(\\w+)`))?.[1] ?? '';
    const { added, changed, dropped } = await this.imports.apply(entered, draft.roster, {
      dropping,
      digest,
    });
    await this.drafts.discard(entered).catch(() => undefined);
    const text = `Imported: ${added} added, ${changed} changed, ${dropped} dropped.`;
    return redirect(planPath(entered.plan, 'roster'), text);
  }

  @Post('discard')
  async discard(@Asking() entry: Entry): Promise<RedirectReply> {
    const entered = await this.enter(entry);
    await this.drafts.discard(entered);
    return redirect(planPath(entered.plan, 'roster'), 'Nothing was imported.');
  }

  private async enter(entry: Entry): Promise<Entered> {
    const entered = await this.plans.enter(...entry);
    this.imports.admit(entered);
    return entered;
  }

  /** The earlier preview goes first, so that it is never shown beside the refusal of another list. */
  private async read(entered: Entered, content: Buffer, source: string): Promise<void> {
    await this.drafts.discard(entered);
    const roster = await readRoster(content, source);
    const isKept = source === PASTED && content.length <= MAX_KEPT_TEXT_BYTES;
    await this.drafts.keep(entered, { source, roster, text: isKept ? String(content) : undefined });
  }
}
