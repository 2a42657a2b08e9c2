import { parseArgs } from 'node:util';

const PARTS = ['docker', 'bubblewrap', 'snap', 'ubuntu', 'nfs'];
const USAGE = `Usage: npm run hosts -- [--json] [--only ${PARTS.join('|')}]... [--slowdown N]`;

export function parseOptions(args) {
  try {
    const { values } = parseArgs({
      args,
      options: {
        json: { type: 'boolean', default: false },
        only: { type: 'string', multiple: true, default: PARTS },
        slowdown: { type: 'string', default: '10' },
      },
    });
    const unknown = values.only.find((name) => !PARTS.includes(name));
    if (unknown !== undefined) throw new Error(`There is no part "${unknown}"`);
    if (!/^([1-9]\d?|100)$/.test(values.slowdown))
      throw new Error('--slowdown must be a whole number from 1 to 100');
    return { json: values.json, parts: values.only, slowdown: Number(values.slowdown) };
  } catch (cause) {
    throw new Error(`${cause.message}. ${USAGE}`, { cause });
  }
}
