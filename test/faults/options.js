import { parseArgs } from 'node:util';

/** Each of the seven faults needs two submissions to hit, and two to arrive while it lasts. */
const LEAST_SUBMISSIONS = 28;

const USAGE =
  'Usage: npm run faults -- [--json] [--no-sweeper] [--submissions N] [--recovery-limit SECONDS]';

function wholeNumber(values, name, least) {
  if (/^\d{1,5}$/.test(values[name]) && Number(values[name]) >= least) return Number(values[name]);
  throw new Error(`--${name} must be a whole number from ${least} to 99999`);
}

export function parseOptions(args) {
  try {
    const { values } = parseArgs({
      args,
      options: {
        json: { type: 'boolean', default: false },
        'no-sweeper': { type: 'boolean', default: false },
        submissions: { type: 'string', default: '200' },
        'recovery-limit': { type: 'string', default: '15' },
      },
    });
    return {
      json: values.json,
      sweeper: !values['no-sweeper'],
      submissions: wholeNumber(values, 'submissions', LEAST_SUBMISSIONS),
      recoveryLimit: wholeNumber(values, 'recovery-limit', 1),
    };
  } catch (cause) {
    throw new Error(`${cause.message}. ${USAGE}`, { cause });
  }
}
