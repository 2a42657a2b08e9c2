import { buffer } from 'node:stream/consumers';
import { drawPdf } from '#libs/display';
import { Refusal } from '#libs/errors';
import { excerpt, stripComments, typeset } from '#libs/judge';
import { applyOptions, MAX_BYTES, type Step } from '#libs/problems';
import { warningsAbout } from '#libs/projects';
import { compareOutput, formatScore, parseScoringArguments, verdictOf } from '#libs/scoring';
import { readExcerptAround } from '#libs/text';
import { watched } from './content.js';
import { type Action, inputOf, text, usageOf } from './deed.js';
import { inputsOf } from './freshness.js';
import { compile, debug, run } from './program-actions.js';

const copy: Action = async ({ staging }, step) => {
  const input = inputOf(step);
  const command = `copy ${input} to ${step.target}`;
  if (step.template.fallback !== 'strip-comments')
    return { command, log: '', content: staging.stream(input) };
  return {
    command: `${command}, less its !! lines`,
    log: (await warningsAbout(input, staging.stream(input), true)).join('\n'),
    content: stripComments(staging.stream(input)),
  };
};

const compare: Action = async ({ staging }, step, options) => {
  const [output, answer] = [inputOf(step), step.extra ?? ''];
  const { args } = applyOptions(options).comparison;
  const result = await compareOutput(
    staging.stream(output),
    staging.stream(answer),
    parseScoringArguments(args).options,
  );
  const difference = result.firstDifference;
  return {
    command: ['epm score', ...args, output, answer, `> ${step.target}`].join(' '),
    log: '',
    grade: { verdict: verdictOf(result), score: result.score },
    comparison: difference
      ? {
          difference,
          compared: await readExcerptAround(staging.stream(output), difference.output.line),
          expected: await readExcerptAround(staging.stream(answer), difference.test.line),
        }
      : undefined,
    content: text(formatScore(result)),
  };
};

const draw: Action = async ({ staging, signal }, step) => {
  const input = inputOf(step);
  const command = `epm display ${input} -o ${step.target}`;
  const bounded = watched(staging.stream(input), (_, bytes) => {
    if (bytes <= MAX_BYTES.drawing) return;
    throw new Refusal(
      'too-large',
      `${input} is too large to draw: it may have ${MAX_BYTES.drawing / 2 ** 20} MiB at most.`,
    );
  });
  try {
    return { command, log: '', content: [await drawPdf(await buffer(bounded), input, signal)] };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return {
      command,
      log: error.message,
      source: { file: input, mentionedAs: input },
      content: null,
    };
  }
};

const typesetStatement: Action = async ({ sandbox, staging }, step) => {
  const main = inputOf(step);
  const files = inputsOf(staging.files, step).map((name) => ({
    name,
    content: staging.stream(name),
  }));
  const { command, execution, pdf } = await typeset(sandbox, { main, files });
  const source = { file: main, mentionedAs: main };
  return {
    command,
    ...usageOf(execution),
    log: pdf ? '' : excerpt(execution.log),
    source,
    content: pdf,
  };
};

/** One for each action that a template may name. */
export const ACTIONS: Record<Step['template']['action'], Action> = {
  compile,
  run: (bench, step, options) => (step.program ? run : copy)(bench, step, options),
  copy,
  compare,
  draw,
  typeset: typesetStatement,
  backtrace: debug,
  sanitizer: debug,
};
