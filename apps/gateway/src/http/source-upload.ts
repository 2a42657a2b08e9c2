import { promisify } from 'node:util';
import type { Request, Response } from 'express';
import multer from 'multer';
import { z } from 'zod';
import { hasCode, messageOf, Refusal } from '#libs/errors';
import { MAX_SOURCE_BYTES, sourceTooLarge } from '#libs/judge';
import { receiptOf } from './receipt.js';

export interface SourceUpload {
  fileName: string;
  content: Buffer;
  run?: string;
  receivedAt: Date;
}

const parseForm = promisify(
  multer({
    defParamCharset: 'utf8',
    // One byte more, since a file that just reaches this limit counts as cut short.
    limits: { fileSize: MAX_SOURCE_BYTES + 1, files: 1, fields: 8, fieldSize: 1024 },
  }).single('file'),
);

const HOW = 'Send multipart/form-data with the source as the file "file"';
const fieldsSchema = z.object({ run: z.string().trim().optional() });

export async function readSourceUpload(
  request: Request,
  response: Response,
): Promise<SourceUpload> {
  try {
    await parseForm(request, response);
  } catch (error) {
    if (hasCode(error, 'LIMIT_FILE_SIZE')) throw sourceTooLarge('The file');
    throw new Refusal('invalid', `The form cannot be read: ${messageOf(error)}. ${HOW}.`);
  }
  const fields = fieldsSchema.safeParse(request.body).data;
  if (!request.file || !fields) throw new Refusal('invalid', `${HOW}, and at most one "run".`);
  const { originalname: fileName, buffer: content } = request.file;
  return { fileName, content, run: fields.run, receivedAt: receiptOf(request) };
}
