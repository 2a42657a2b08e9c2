import { isUtf8 } from 'node:buffer';
import { buffer } from 'node:stream/consumers';
import { splitName } from '#libs/problems';
import type { Workspace } from '#libs/workspace';
import { renderMarkdown } from '../../../ui/markdown.js';
import { workPath } from '../work-path.js';

export type Contents =
  | { kind: 'pdf' | 'image'; url: string }
  | { kind: 'markdown'; html: string }
  | { kind: 'options'; entries: [string, unknown][] }
  | { kind: 'binary' }
  | { kind: 'text'; text: string; page: number; pages: number };

/** Markdown is rendered while other requests wait. A longer file is shown as text. */
export const MAX_RENDERED_BYTES = 128 * 1024;
const PAGE_BYTES = 64 * 1024;
const LONGEST_CHARACTER = 4;

const isContinuation = (byte?: number): boolean => byte !== undefined && (byte & 0xc0) === 0x80;

export function markdownHtml({ key }: Workspace, text: string): string {
  return renderMarkdown(text, (name) => workPath(key, 'download', encodeURIComponent(name)), {
    keepTitle: true,
  }).html;
}

/** One page of a file of any size, cut between characters. */
async function pageOf({ files }: Workspace, name: string, wanted: number): Promise<Contents> {
  const pages = Math.max(1, Math.ceil(files.get(name).bytes / PAGE_BYTES));
  const page = Math.min(Math.max(1, Math.floor(wanted) || 1), pages);
  const start = (page - 1) * PAGE_BYTES;
  const bytes = await buffer(
    files.stream(name, { start, end: start + PAGE_BYTES + LONGEST_CHARACTER }),
  );
  const boundary = (offset: number): number => {
    let moved = offset;
    while (moved < offset + LONGEST_CHARACTER - 1 && isContinuation(bytes[moved])) moved++;
    return moved;
  };
  const shown = bytes.subarray(page > 1 ? boundary(0) : 0, boundary(PAGE_BYTES));
  return shown.includes(0) && !isUtf8(shown)
    ? { kind: 'binary' }
    : { kind: 'text', text: shown.toString(), page, pages };
}

export async function contentsOf(workspace: Workspace, name: string, page = 1): Promise<Contents> {
  const { key, files } = workspace;
  const { bytes } = files.get(name);
  const { extension } = splitName(name);
  const url = workPath(key, 'download', name);
  if (extension === 'pdf') return { kind: 'pdf', url };
  if (extension === 'png' || extension === 'jpg') return { kind: 'image', url };
  if (extension === 'optn') return { kind: 'options', entries: Object.entries(files.options.own) };
  if (extension === 'md' && bytes <= MAX_RENDERED_BYTES)
    return { kind: 'markdown', html: markdownHtml(workspace, String(await files.read(name))) };
  return pageOf(workspace, name, page);
}
