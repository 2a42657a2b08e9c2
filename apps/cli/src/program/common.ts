import { Option } from 'commander';

type Handler = (...args: never[]) => Promise<number>;

/** Makes a command's action of the way to load its handler, which gives the exit status. */
export type Lazy = (load: () => Promise<Handler>) => (...args: unknown[]) => Promise<void>;

export const json = (): Option => new Option('--json', 'print only JSON on standard output');
