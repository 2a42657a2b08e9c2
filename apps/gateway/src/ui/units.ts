const MB = 2 ** 20;

export const seconds = (ms: number): string => `${(ms / 1000).toFixed(ms < 10 ? 3 : 2)} s`;

export function size(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  const [unit, name] = bytes < MB ? [1024, 'KB'] : [MB, 'MB'];
  return `${Number((bytes / unit).toFixed(1))} ${name}`;
}

/** In whole megabytes, as its limit is. */
export const memory = (kb: number): string => size(Math.ceil(kb / 1024) * MB);
