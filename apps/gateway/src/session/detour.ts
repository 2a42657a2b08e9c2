import { Refusal } from '#libs/errors';
import type { PageReply, RedirectReply } from '../ui/reply.js';

/** A session rule stops a request. A person gets `reply` in its place, and a script gets `reason`. */
export class Detour extends Refusal {
  constructor(
    readonly reason: 'signed-out' | 'superseded' | 'orphaned',
    message: string,
    readonly reply: PageReply | RedirectReply,
  ) {
    super(reason === 'orphaned' ? 'conflict' : 'unauthenticated', message);
  }
}
