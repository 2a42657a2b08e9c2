import type { BuildFlags } from '#libs/store';

/** A compiler writes into this directory; what it leaves there becomes the artifact. */
export const OUTPUT_DIRECTORY = 'out';
export const COMPILED_FILE = 'program';
export const OUTPUT_PATH = `${OUTPUT_DIRECTORY}/${COMPILED_FILE}`;

export const stemOf = (fileName: string): string => fileName.replace(/\.[^.]*$/, '');

export interface RunSettings {
  /** The main source file's name. */
  main: string;
  memoryMb: number;
  javaStackMb: number;
  flags: BuildFlags;
}

export interface Packed {
  artifact?: Uint8Array;
  note?: string;
}

export interface Language {
  id: string;
  name: string;
  /** In lower case. The first is the manual's. */
  extensions: readonly [string, ...string[]];
  /** Which of a problem's time limits applies. */
  speed: 'native' | 'java' | 'python';
  /** Prints the compiler's version. */
  version: readonly string[];

  /** The encoding that a source names, read from its bytes as Latin-1. */
  declaredEncoding?(raw: string): string | undefined;
  /** Adapts a source, by then UTF-8, to what the compiler insists on. */
  prepare?(source: { name: string; text: string }): { name: string; text: string };
  /** `others` are further sources of the same program. */
  compile(main: string, flags: BuildFlags, others: readonly string[]): string[];
  /** Packs the compiler's files as one. Where they make no program, the note says why. */
  pack?(files: ReadonlyMap<string, Buffer>, main: string): Packed;

  /** The artifact's name in the running program's directory. */
  artifact: string;
  /** Whether the sources lie there too. */
  needsSource: boolean;
  /** Words added at the end must reach the program, and not its runtime. */
  run(settings: RunSettings): string[];
  /** What the language's runtime may use on top of the memory limit. */
  overheadMb?(settings: RunSettings): number;
  /** In standard error, shows that a program failed for lack of memory. */
  outOfMemory?: RegExp;

  /** In standard error, shows that a thread crashed although the program ended well. */
  threadCrash?: RegExp;

  /** The commands as a person would type them, without what only the sandbox needs. */
  shown: {
    compile(main: string, flags: BuildFlags): string[];
    run(main: string): string[];
  };

  /** What the editor starts with. */
  starter: string;
  /** Reads two integers and prints their sum. */
  selfTest: string;
}
