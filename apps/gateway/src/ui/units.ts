export const seconds = (ms: number): string => `${(ms / 1000).toFixed(ms < 10 ? 3 : 2)} s`;

/** In whole megabytes, as its limit is. */
export const memory = (kb: number): string => `${Math.ceil(kb / 1024)} MB`;
