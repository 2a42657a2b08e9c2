import { isIP } from 'node:net';
import type { Request } from 'express';
import type { Client, Visit } from '#libs/accounts';

const MAX_AGENT_LENGTH = 300;

/** Express takes the address from X-Forwarded-For only behind a proxy in EPM_TRUST_PROXY. */
export function clientOf(request: Request): Client {
  // Some proxies add the client's port, which changes with every connection.
  const forwarded = request.ip
    ?.replace(/^::ffff:/, '')
    .replace(/^(?:\[(.*)\]|([\d.]+)):\d+$/, '$1$2');
  return {
    ip: forwarded && isIP(forwarded) ? forwarded : (request.socket.remoteAddress ?? 'unknown'),
    agent: (request.get('User-Agent') ?? '').slice(0, MAX_AGENT_LENGTH),
  };
}

/** `text` where it is a path on this site, so that no link can send a user elsewhere after sign-in. */
export function localPath(text: string | undefined): string {
  return text && /^\/(?![/\\])[\x21-\x5b\x5d-\x7e]{0,500}$/.test(text) ? text : '/';
}

/** A POST goes to its page's path with one more part, which names the action. */
export function pageOf(request: Request): string {
  const path = request.path.replace(/\/$/, '').replaceAll('%40', '@');
  return localPath(request.method === 'POST' ? path.replace(/\/[^/]*$/, '') : path);
}

/** Forms carry this, so that one filled in as one person or account is never sent as another. */
export function identityOf({ actor }: Visit): string {
  return `${actor.account}:${actor.user}`;
}
