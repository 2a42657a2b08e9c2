import { type Column, isIdHeader } from '#libs/rosters';

export const idColumns = (columns: Column[]): Column[] =>
  columns.filter(([header]) => isIdHeader(header));

/**
 * The list with more ID columns sets the headers and their order, since its system will want them
 * back. No ID is lost either way, and an empty cell replaces nothing.
 */
export function mergeColumns(old: Column[], fresh: Column[]): Column[] {
  if (old.length === 0) return fresh;
  const [oldIds, freshIds] = [idColumns(old), idColumns(fresh)];
  const isFreshLeading = freshIds.length > 0 && freshIds.length >= oldIds.length;
  const cells = new Map([...old, ...fresh.filter(([, cell]) => cell !== '')]);
  const columns = isFreshLeading ? [...fresh, ...oldIds] : [...old, ...freshIds];
  const headers = new Set(columns.map(([header]) => header));
  return [...headers].map((header) => [header, cells.get(header) ?? '']);
}
