import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { RequestHandler } from 'express';
import expressStaticGzip from 'express-static-gzip';

export const ASSET_PREFIX = '/assets';
export const ASSET_DIRECTORY = fileURLToPath(new URL('../../assets', import.meta.url));
export const ASSET_INDEX = `${ASSET_DIRECTORY}.json`;

/** Each is a script and a style sheet, in apps/gateway/browser. */
export const ISLANDS = [
  'problem',
  'work',
  'projects',
  'import',
  'lists',
  'verify',
  'admin',
  'roster',
  'course',
  'contest',
  'rejudge',
] as const;
export type Island = (typeof ISLANDS)[number];

export type AssetName =
  `${'site' | Island}.${'css' | 'js'}` | 'theme.js' | 'pdf-worker.js' | 'icons.svg' | 'logo.svg';

let urls: Record<AssetName, string> | undefined;

/** The bundler puts a hash of its content into each asset's name. */
export function assetUrl(name: AssetName): string {
  urls ??= JSON.parse(readFileSync(ASSET_INDEX, 'utf8')) as Record<AssetName, string>;
  return urls[name];
}

export function serveAssets(): RequestHandler {
  return expressStaticGzip(ASSET_DIRECTORY, {
    index: false,
    serveStatic: { immutable: true, maxAge: '1y' },
  });
}
