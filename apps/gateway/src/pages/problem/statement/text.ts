import { posix } from 'node:path';
import { Refusal } from '#libs/errors';
import type { Manifest, ProblemVersion } from '#libs/store';
import { decodeText } from '#libs/text';
import type { Offers } from './offers.js';
import { reachOf } from './reach.js';
import { renderAside } from './render-aside.js';

export type StatementText =
  | { kind: 'html'; html: string; pdfUrl?: string }
  | { kind: 'pdf'; url: string }
  /** It took too long to typeset. */
  | { kind: 'source'; source: string; pdfUrl?: string }
  | { kind: 'unreadable'; reason: string; pdfUrl?: string }
  | { kind: 'none' };

const MAX_TEXT_BYTES = 2 * 2 ** 20;
const MAX_INCLUDED_FILES = 200;

const bytesOf = ({ files }: Manifest, path: string): number => files[path]?.bytes ?? 0;

async function readText(version: ProblemVersion, path: string): Promise<string | Refusal> {
  if (bytesOf(version.manifest, path) > MAX_TEXT_BYTES)
    return new Refusal('too-large', `${path} is larger than 2 MiB.`);
  try {
    return decodeText(await version.read(path), path).text;
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** As many as the limits allow, LaTeX first and then the smallest. */
async function readIncludable(
  version: ProblemVersion,
  paths: string[],
): Promise<Map<string, string>> {
  const { manifest } = version;
  const rank = (path: string): number =>
    bytesOf(manifest, path) + (path.endsWith('.tex') ? 0 : MAX_TEXT_BYTES);
  const texts = new Map<string, string>();
  let room = MAX_TEXT_BYTES;
  for (const path of paths.toSorted((a, b) => rank(a) - rank(b)).slice(0, MAX_INCLUDED_FILES)) {
    if (bytesOf(manifest, path) > room) continue;
    room -= bytesOf(manifest, path);
    const text = await readText(version, path);
    if (typeof text === 'string') texts.set(path, text);
  }
  return texts;
}

/** The same statement, typeset by its author. */
function pdfBeside({ files }: Manifest, statement: string): string | undefined {
  const beside = statement.replace(/\.\w+$/, '.pdf');
  const others = [`${posix.dirname(statement)}/problem.pdf`, 'problem.pdf'];
  return [beside, ...others].find((path) => Object.hasOwn(files, path));
}

export async function readStatementText(
  version: ProblemVersion,
  offers: Offers,
  { problem, samplePaths }: { problem: string; samplePaths: string[] },
): Promise<StatementText> {
  const { manifest } = version;
  const { statement, origin, constants } = manifest;
  if (statement === null) return { kind: 'none' };
  const offerPdf = (path: string): string =>
    offers.add(origin === 'icpc' ? `${problem}.pdf` : path, () => version.stream(path));
  if (statement.endsWith('.pdf')) return { kind: 'pdf', url: offerPdf(statement) };

  const pdf = origin === 'icpc' ? pdfBeside(manifest, statement) : undefined;
  const pdfUrl = pdf && offerPdf(pdf);
  const source = await readText(version, statement);
  if (source instanceof Refusal) return { kind: 'unreadable', reason: source.message, pdfUrl };

  const format = statement.endsWith('.tex') ? 'latex' : 'markdown';
  const reach = reachOf(manifest, samplePaths);
  const places = reach.figures.map((path) => ({
    path,
    ...offers.reserve(path.replace(/^[^/]*\//, '')),
  }));
  const rendered = await renderAside({
    format,
    source,
    constants,
    pdfUrl,
    timeLimit: manifest.limits.cpuMs.native / 1000,
    folders: reach.folders,
    texts: await readIncludable(version, format === 'latex' ? reach.texts : []),
    figures: new Map(places.map(({ path, url }) => [path, url])),
  });
  if (!rendered) return { kind: 'source', source, pdfUrl };
  for (const { path, offer } of places)
    if (rendered.figures.has(path)) offer(() => version.stream(path));
  return { kind: 'html', html: rendered.html, pdfUrl };
}
