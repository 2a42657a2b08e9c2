import { applyDecorators } from '@nestjs/common';
import { ApiResponse, type SchemaObject } from '@nestjs/swagger';
import { z } from 'zod';
import { problemDetailsSchema } from '../http/error.filter.js';

function schemaObject(schema: z.ZodType): SchemaObject {
  return z.toJSONSchema(schema, { target: 'openapi-3.0', io: 'input' }) as SchemaObject;
}

/** Documents a route's answer from the schema that types it. */
export function Answers(status: number, description: string, schema: z.ZodType): MethodDecorator {
  return ApiResponse({ status, description, schema: schemaObject(schema) });
}

/** Documents a route's errors, by status. */
export function Refuses(causes: Record<number, string>): MethodDecorator {
  const content = { 'application/problem+json': { schema: schemaObject(problemDetailsSchema) } };
  return applyDecorators(
    ...Object.entries(causes).map(([status, description]) =>
      ApiResponse({ status: Number(status), description, content }),
    ),
  );
}

export const NO_TOKEN = { 401: 'The API token is missing or unknown' };
