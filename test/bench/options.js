import { parseArgs } from 'node:util';

const USAGE =
  'Usage: npm run bench -- [--json] [--quick] [--only KEY,KEY] [--repeats N] [--scale FRACTION]';

const FULL = { scale: 1, repeats: 5 };
const QUICK = { scale: 0.2, repeats: 3 };

function keysOf(text, known) {
  const keys = text.split(',').map((key) => key.trim());
  const unknown = keys.find((key) => !known.includes(key));
  if (unknown === undefined) return keys;
  throw new Error(`--only takes ${known.join(', ')}, but not "${unknown}"`);
}

function repeatsOf(text) {
  if (/^[1-9]\d{0,2}$/.test(text)) return Number(text);
  throw new Error('--repeats must be a whole number from 1 to 999');
}

function scaleOf(text) {
  if (Number(text) > 0 && Number(text) <= 1) return Number(text);
  throw new Error('--scale must be above 0 and at most 1');
}

/** `sized` turns a size of the full benchmark into this run's. */
export function parseOptions(args, knownKeys) {
  try {
    const { values } = parseArgs({
      args,
      options: {
        json: { type: 'boolean', default: false },
        quick: { type: 'boolean', default: false },
        only: { type: 'string' },
        repeats: { type: 'string' },
        scale: { type: 'string' },
      },
    });
    const usual = values.quick ? QUICK : FULL;
    const scale = values.scale === undefined ? usual.scale : scaleOf(values.scale);
    return {
      json: values.json,
      keys: values.only === undefined ? knownKeys : keysOf(values.only, knownKeys),
      repeats: values.repeats === undefined ? usual.repeats : repeatsOf(values.repeats),
      scale,
      sized: (full, least = 1) => Math.max(least, Math.round(full * scale)),
    };
  } catch (cause) {
    throw new Error(`${cause.message}. ${USAGE}`, { cause });
  }
}
