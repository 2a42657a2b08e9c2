export const standings = (): Promise<number> => Promise.resolve(2);
