import { createBullBoard } from '@bull-board/api';
import { BullMQAdapter } from '@bull-board/api/bullMQAdapter';
import { ExpressAdapter } from '@bull-board/express';
import { Controller, Get, NotFoundException, Req, Res } from '@nestjs/common';
import type { Express, Request, Response } from 'express';
import { JobQueue } from '#libs/jobs';
import { AdminOnly, NoTab } from '../../http/route-kinds.js';
import { allowBaseElement, allowInlineStyle } from '../../http/security-headers.js';
import { ADMIN_PATHS } from './frame.view.js';

const PATH = ADMIN_PATHS['Bull Board'];
const LINK_TO_ANOTHER_SITE = /<link\b[^>]*href="https?:[^>]*>/g;

type Rendered = (error: Error, html: string) => void;

function boardOf({ queue }: JobQueue): Express {
  const serverAdapter = new ExpressAdapter().setBasePath(PATH);
  const description = 'Read-only. Cancel, retry and pause on the Queue page.';
  createBullBoard({
    queues: [new BullMQAdapter(queue, { readOnlyMode: true, allowRetries: false, description })],
    // The adapter may bring its own copy of these types, which the compiler holds to be others.
    serverAdapter: serverAdapter as unknown as Parameters<
      typeof createBullBoard
    >[0]['serverAdapter'],
    options: {
      uiConfig: {
        boardTitle: 'EPM queue',
        miscLinks: [{ text: 'Back to EPM', url: ADMIN_PATHS.Queue }],
        hideDocsLink: true,
        // Both would tell of other sites that share the Redis.
        hideRedisDetails: true,
        showWorkers: false,
      },
    },
  });
  const board = (serverAdapter.getRouter() as Express).disable('x-powered-by');
  // Its page asks another site for fonts, and no setting turns that off.
  const render = board.render.bind(board);
  board.render = ((view: string, options: object, done: Rendered) =>
    render(view, options, (error, html: string | undefined) =>
      done(error, html?.replace(LINK_TO_ANOTHER_SITE, '') ?? ''),
    )) as Express['render'];
  return board;
}

/**
 * Bull Board as a route like any other, so that its files and its API pass the same guard. Only GET
 * reaches it: the disk is the truth, and a job that was removed there would come back.
 */
@Controller(PATH)
@AdminOnly()
@NoTab()
export class BullBoardController {
  private board?: Express;

  constructor(private readonly queue: JobQueue) {}

  @Get(['', '*rest'])
  show(@Req() request: Request, @Res() response: Response): Promise<void> {
    const board = (this.board ??= boardOf(this.queue));
    allowInlineStyle(response);
    allowBaseElement(response);
    const { url } = request;
    request.url = url.slice(PATH.length).replace(/^\/?/, '/');
    return new Promise((resolve, reject) => {
      response.once('close', resolve);
      board(request, response, (error: unknown) => {
        request.url = url;
        const isFault = error instanceof Error && !(error instanceof URIError);
        reject(isFault ? error : new NotFoundException());
      });
    });
  }
}
