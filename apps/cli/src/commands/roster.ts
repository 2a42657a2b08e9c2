export const checkRoster = (): Promise<number> => Promise.resolve(2);
