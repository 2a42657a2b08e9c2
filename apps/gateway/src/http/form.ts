import { promisify } from 'node:util';
import { createParamDecorator } from '@nestjs/common';
import express, { type Request, type Response } from 'express';
import { Refusal } from '#libs/errors';
import { receiptOf } from './receipt.js';

/** A form's fields. Each is text, and one that was not sent is absent. */
export type Fields = Partial<Record<string, string>>;

const readForm = promisify(
  express.urlencoded({ extended: false, limit: '256kb', parameterLimit: 5000 }),
);
/** Room for a source and an input of 1 MiB each, however JSON escapes them. */
const readJson = promisify(express.json({ limit: '13mb' }));

export function textFields(parsed: object): Fields {
  return Object.fromEntries(
    Object.entries(parsed).filter(([, value]) => typeof value === 'string'),
  );
}

/** A field that holds several names. */
export const wordsOf = (field = ''): string[] => field.match(/\S+/g) ?? [];

/** Read only once the caller is known, so that a stranger cannot make the gateway hold a large body. */
export async function readFields(
  request: Request,
  response: Response,
  signedIn: boolean,
): Promise<Fields> {
  try {
    await readForm(request, response);
    if (signedIn) await readJson(request, response);
  } catch (error) {
    if ((error as { status?: number }).status === 413) {
      throw new Refusal(
        'too-large',
        'That is too much to send. A source or an input may have 1 MiB at most.',
      );
    }
    throw new Refusal('invalid', 'The form cannot be read. Reload the page and try again.');
  }
  receiptOf(request);
  // A file that is the whole body is left for its route to stream, and has its fields in the query.
  const isFile = request.get('Content-Type') === 'application/octet-stream';
  const fields = textFields((isFile ? request.query : (request.body ?? {})) as object);
  request.body = fields;
  return fields;
}

export const Posted = createParamDecorator(
  (_: unknown, context) => context.switchToHttp().getRequest<Request>().body as Fields,
);

/** A query's value, where it was given once. */
export const QueryText = createParamDecorator((name: string, context) => {
  const value = context.switchToHttp().getRequest<Request>().query[name];
  return typeof value === 'string' ? value : undefined;
});

/** Every value of a query's parameter, as checkboxes of one name send them. */
export const QueryTexts = createParamDecorator((name: string, context) =>
  [context.switchToHttp().getRequest<Request>().query[name]]
    .flat()
    .filter((value) => typeof value === 'string'),
);

/** Whether a browser is to show the answer as a page, rather than a script to read it. */
export function wantsPage(request: Request): boolean {
  return request.accepts(['html', 'json', 'text/event-stream']) === 'html';
}
