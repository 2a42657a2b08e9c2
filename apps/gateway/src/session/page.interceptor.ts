import {
  type CallHandler,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
  StreamableFile,
} from '@nestjs/common';
import type { Response } from 'express';
import { from, lastValueFrom, type Observable } from 'rxjs';
import { requireReadWrite, type Visit } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { sha256 } from '#libs/names';
import { type Fields, readFields, wantsPage } from '../http/form.js';
import {
  Api,
  isMarked,
  NoTab,
  ProblemTab,
  ReadOnlyAllowed,
  type SiteRequest,
} from '../http/route-kinds.js';
import { orphanPage } from '../pages/orphan/orphan.view.js';
import { type ActionReply, redirect, type Reply } from '../ui/reply.js';
import { renderPage } from '../ui/render-page.js';
import { identityOf, pageOf } from './client.js';
import { Detour } from './detour.js';
import { Notices } from './notices.js';
import { Repeats } from './repeats.js';
import { type TabPlace, Tabs } from './tabs.js';

const NEXT_ID_HEADER = 'X-EPM-ID';

/** One request on its way through. */
interface Exchange {
  context: ExecutionContext;
  request: SiteRequest;
  response: Response;
  /** A handler that streams its own response returns nothing. */
  handle: () => Promise<Reply | StreamableFile | undefined>;
}

/** The session rules that say what a request may do: the Page Rule, the Sequence Rule, and read-only sessions. */
@Injectable()
export class PageInterceptor implements NestInterceptor {
  constructor(
    private readonly tabs: Tabs,
    private readonly repeats: Repeats,
    private readonly notices: Notices,
  ) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    if (isMarked(context, Api)) return next.handle();
    const request = context.switchToHttp().getRequest<SiteRequest>();
    const response = context.switchToHttp().getResponse<Response>();
    const handle = (): ReturnType<Exchange['handle']> =>
      lastValueFrom(next.handle() as Observable<Reply>);
    const exchange = { context, request, response, handle };
    response.set('Cache-Control', 'no-store');
    return from(
      ['GET', 'HEAD'].includes(request.method) ? this.show(exchange) : this.act(exchange),
    );
  }

  /** A GET opens its page afresh, so that links, Back and reload always work. */
  private async show(exchange: Exchange): Promise<unknown> {
    const { request, response } = exchange;
    const reply = await exchange.handle();
    if (!reply || reply instanceof StreamableFile) return reply;
    if (reply.kind !== 'page') return this.send(response, reply);
    const opens =
      request.visit && request.method === 'GET' && !isMarked(exchange.context, NoTab)
        ? placeOf(exchange, request.visit)
        : null;
    const [sequenceId, notice] = await Promise.all([
      opens ? this.tabs.open(opens) : undefined,
      this.notices.take(response),
    ]);
    return renderPage(request, response, reply, { sequenceId, notice });
  }

  private async act(exchange: Exchange): Promise<unknown> {
    const { context, request, response } = exchange;
    const { visit } = request;
    if (visit && !isMarked(context, ReadOnlyAllowed)) requireReadWrite(visit.actor);
    const fields = await readFields(request, response, visit !== undefined);
    if (!visit) return this.send(response, await perform(exchange, fields));

    const identity = identityOf(visit);
    if (fields.$AS !== undefined && fields.$AS !== identity) {
      throw new Refusal(
        'conflict',
        `This page is from before you became ${visit.actor.account}, so nothing was changed. Reload it.`,
      );
    }
    const isContinuing = fields.$CONTINUE === visit.formKey;
    const orphaned = (): Detour =>
      new Detour(
        'orphaned',
        'This page has been opened again in another tab, or the site has restarted.',
        orphanPage(request.path, pageOf(request), fields),
      );
    if (isMarked(context, NoTab)) {
      if (!isContinuing) throw orphaned();
      return this.send(response, await perform(exchange, fields));
    }

    const place = placeOf(exchange, visit);
    const id = fields.$ID ?? '';
    const fingerprint = sha256(JSON.stringify([visit.formKey, request.path, fields]));
    const { reply, nextId } = await this.repeats.once(fingerprint, async () => {
      const nextId = await (isContinuing ? this.tabs.open(place) : this.tabs.advance(place, id));
      if (!nextId) throw orphaned();
      // A refusal moves the sequence on too.
      response.set(NEXT_ID_HEADER, nextId);
      response.once('finish', () => void this.tabs.noteAnswered(place, id).catch(() => undefined));
      return { reply: await perform(exchange, fields), nextId };
    });
    response.set(NEXT_ID_HEADER, nextId);
    return this.send(response, reply);
  }

  private async send(response: Response, reply: ActionReply): Promise<unknown> {
    if (reply.kind === 'data') {
      response.status(200);
      return reply.value;
    }
    if (reply.notice) await this.notices.leave(response, reply.notice);
    response.status(303).location(reply.to);
    return '';
  }
}

function placeOf({ context, request }: Exchange, visit: Visit): TabPlace {
  const page = pageOf(request);
  const { workspace, project, problem } = request.params;
  const tab = isMarked(context, ProblemTab)
    ? JSON.stringify([workspace, project, problem])
    : 'main';
  return { owner: visit.formKey, tab, page };
}

/** A refused form goes back to its page, with the cause and with what was typed. */
async function perform({ request, handle }: Exchange, fields: Fields): Promise<ActionReply> {
  try {
    return (await handle()) as ActionReply;
  } catch (error) {
    if (!(error instanceof Refusal) || !wantsPage(request)) throw error;
    if (['not-found', 'forbidden', 'unauthenticated'].includes(error.kind)) throw error;
    return redirect(pageOf(request), {
      tone: 'danger',
      text: error.message,
      form: { action: request.path, fields },
    });
  }
}
