import { parseArgs } from 'node:util';

const USAGE = 'Usage: npm run hosts -- [--json] [--only PART]... [--slowdown N]';

export function parseOptions(args, parts) {
  try {
    const { values } = parseArgs({
      args,
      options: {
        json: { type: 'boolean', default: false },
        only: { type: 'string', multiple: true, default: parts },
        slowdown: { type: 'string', default: '10' },
      },
    });
    const unknown = values.only.find((name) => !parts.includes(name));
    if (unknown !== undefined)
      throw new Error(`There is no part "${unknown}", only ${parts.join(', ')}`);
    if (!/^([1-9]\d?|100)$/.test(values.slowdown))
      throw new Error('--slowdown must be a whole number from 1 to 100');
    return { json: values.json, parts: values.only, slowdown: Number(values.slowdown) };
  } catch (cause) {
    throw new Error(`${cause.message}. ${USAGE}`, { cause });
  }
}
