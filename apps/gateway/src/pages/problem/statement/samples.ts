import { buffer } from 'node:stream/consumers';
import { Refusal } from '#libs/errors';
import { stripComments } from '#libs/judge';
import type { Manifest, ProblemVersion } from '#libs/store';
import { decodeText, type Excerpt, readExcerpt } from '#libs/text';
import { type Dialogue, dialogueOf } from './dialogue.js';
import type { Content, Offers } from './offers.js';

export interface SampleFile {
  excerpt: Excerpt;
  url: string;
}

export interface Sample {
  input?: SampleFile;
  answer?: SampleFile;
  dialogue?: Dialogue & { url: string };
  /** Files to download that are not shown. */
  extras: { name: string; url: string }[];
}

export interface Samples {
  samples: Sample[];
  /** The version's files that they show whole. */
  paths: string[];
}

const SAMPLE_LINES = 40;
const DIALOGUE_LINES = 200;
const SAMPLES_SHOWN = 10;
const MAX_DECODED_BYTES = 2 ** 20;
const SAMPLE_FILE = /^data\/sample\/(.+)\.(in|interaction|in\.statement)$/;

export const isInteractive = ({ comparison }: Manifest): boolean =>
  comparison.kind === 'validator' && comparison.interactive;

/** For a generator's input, whose other "!!" lines are commands to it. */
function withoutComments(excerpt: Excerpt): Excerpt {
  return { ...excerpt, lines: excerpt.lines.filter(({ text }) => !text.startsWith('!!##')) };
}

async function epmSamples(version: ProblemVersion, offers: Offers): Promise<Samples> {
  const { tests, generator } = version.manifest;
  const shown = tests.filter(({ sample }) => sample).slice(0, SAMPLES_SHOWN);
  const fileOf = async (name: string, content: Content): Promise<SampleFile> => ({
    excerpt: withoutComments(await readExcerpt(content(), 1, SAMPLE_LINES)),
    url: offers.add(name, content),
  });
  const samples = [];
  for (const { name, input, answer } of shown) {
    samples.push({
      input: await fileOf(`${name}.in`, () =>
        generator.kind === 'strip-comments'
          ? stripComments(version.stream(input))
          : version.stream(input),
      ),
      answer: await fileOf(`${name}.ftest`, () => stripComments(version.stream(answer))),
      extras: [],
    });
  }
  return { samples, paths: shown.flatMap(({ input, answer }) => [input, answer]) };
}

/** A package's data stays byte for byte, so its encoding and line ends are dealt with here. */
async function excerptOf(version: ProblemVersion, path: string, count: number): Promise<Excerpt> {
  try {
    const start = await buffer(version.stream(path, { start: 0, end: MAX_DECODED_BYTES }));
    if (start.length < MAX_DECODED_BYTES)
      return await readExcerpt([Buffer.from(decodeText(start, path).text)], 1, count);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  return readExcerpt(version.stream(path), 1, count);
}

/** From the files, not the tests: a dialogue needs no test, and a test may have a stand-in. */
async function icpcSamples(
  version: ProblemVersion,
  offers: Offers,
  problem: string,
): Promise<Samples> {
  const { files } = version.manifest;
  const names = new Set(Object.keys(files).flatMap((path) => SAMPLE_FILE.exec(path)?.[1] ?? []));
  const samples: Sample[] = [];
  const paths: string[] = [];

  for (const name of [...names].sort()) {
    if (samples.length === SAMPLES_SHOWN) break;
    const first = (...types: string[]): string | undefined =>
      types.map((type) => `data/sample/${name}.${type}`).find((path) => Object.hasOwn(files, path));
    const nameOf = (type: string): string => `${problem}-sample-${samples.length + 1}.${type}`;
    const offer = (type: string, path: string): string => {
      paths.push(path);
      return offers.add(nameOf(type), () => version.stream(path));
    };

    const log = first('interaction');
    // There the .in and the .ans are the validator's.
    const isSecret = log !== undefined || isInteractive(version.manifest);
    const sample: Sample = { extras: [] };
    for (const [side, type, standIns] of [
      ['input', 'in', ['in.statement']],
      ['answer', 'ans', ['ans.statement', 'out']],
    ] as const) {
      const shown = first(...standIns, ...(isSecret ? [] : [type]));
      const download = first(`${type}.download`);
      if (shown) {
        const excerpt = await excerptOf(version, shown, SAMPLE_LINES);
        sample[side] = { excerpt, url: offer(type, download ?? shown) };
      } else if (download) sample.extras.push({ name: nameOf(type), url: offer(type, download) });
    }
    if (log) {
      const dialogue = dialogueOf(await excerptOf(version, log, DIALOGUE_LINES));
      sample.dialogue = { ...dialogue, url: offer('interaction', log) };
    }
    if (sample.input ?? sample.answer ?? sample.dialogue ?? sample.extras[0]) samples.push(sample);
  }
  return { samples, paths };
}

export function readSamples(
  version: ProblemVersion,
  offers: Offers,
  problem: string,
): Promise<Samples> {
  return version.manifest.origin === 'icpc'
    ? icpcSamples(version, offers, problem)
    : epmSamples(version, offers);
}
