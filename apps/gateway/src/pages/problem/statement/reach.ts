/* Which of a version's files its statement may use. Everything else does not exist for it. */
import { posix } from 'node:path';
import type { Manifest } from '#libs/store';

const FIGURE = /\.(png|jpe?g|gif|webp|svg|pdf)$/i;
const STATEMENT_FOLDER = /^(problem_)?statement$/;
/** Some packages keep the slides that explain the solution beside the statement. */
const SOLUTION = /(^|\/)solution(\.[\w-]+)?\.(tex|md|pdf)$/;

/** Those of a figure that is named without one, best first. */
export const FIGURE_EXTENSIONS = ['.png', '.jpg', '.jpeg', '.svg', '.pdf', '.PNG', '.JPG'];

export interface Reach {
  /** Where the statement's relative paths start. */
  folders: string[];
  figures: string[];
  texts: string[];
}

export const attachmentsOf = ({ origin, files }: Manifest): string[] =>
  origin === 'icpc'
    ? Object.keys(files).filter((path) => /^attachments\/[^/.][^/]*$/.test(path))
    : [];

/** `shown` are the files of samples that the page gives out anyway. */
export function reachOf(manifest: Manifest, shown: string[]): Reach {
  const folder = posix.dirname(manifest.statement ?? '');
  const hidden = new Set(
    manifest.tests.flatMap(({ name, sample }) => (sample ? [] : `${name}.pdf`)),
  );
  // Any other folder holds tests or programs too.
  const isOwn = (path: string): boolean =>
    STATEMENT_FOLDER.test(folder)
      ? path.startsWith(`${folder}/`) && !SOLUTION.test(path)
      : [folder, '.'].includes(posix.dirname(path)) &&
        (FIGURE.test(path) || path.endsWith('.tex')) &&
        !hidden.has(path);
  const paths = [
    ...Object.keys(manifest.files).filter(isOwn),
    ...attachmentsOf(manifest),
    ...shown,
  ];
  return {
    folders: [...new Set([folder, '.'])],
    figures: paths.filter((path) => FIGURE.test(path)),
    texts: paths.filter((path) => !FIGURE.test(path)),
  };
}

/** Finds a name, as a statement wrote it, among the paths that are `known`. */
export function resolve(
  name: string,
  folders: string[],
  extensions: string[],
  known: ReadonlyMap<string, unknown>,
): string | undefined {
  return folders
    .flatMap((folder) => ['', ...extensions].map((end) => posix.join(folder, name + end)))
    .find((path) => known.has(path));
}
