import { createParamDecorator } from '@nestjs/common';
import type { Request } from 'express';
import { textFields } from '../../http/form.js';

/** All of a query's values that were given once. */
export const Asked = createParamDecorator((_: unknown, context) =>
  textFields(context.switchToHttp().getRequest<Request>().query),
);
