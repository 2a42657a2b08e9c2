import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { timeIn } from './plans.js';

export const IN_FEED = [
  ...['judgement-types', 'languages', 'problems', 'groups', 'organizations', 'teams'],
  ...['submissions', 'judgements', 'clarifications', 'awards'],
];

const byId = (objects) => Object.fromEntries(objects.map((object) => [object.id, object]));

/** What a client knows after these events, by type and ID. */
export function replay(events) {
  const known = Object.fromEntries(IN_FEED.map((type) => [type, {}]));
  for (const { type, id, data } of events) {
    if (id === null) known[type] = Array.isArray(data) ? byId(data) : data;
    else if (data) known[type][id] = data;
    else delete known[type][id];
  }
  return known;
}

/** The same, from the endpoints. `read` is given '' for the contest itself. */
export async function snapshot(read) {
  const known = { contest: await read(''), state: await read('state') };
  for (const type of IN_FEED) known[type] = byId(await read(type));
  return known;
}

/** Gives a stored submission its next judgement. */
export async function judgeAgain(store, submission, result, judgedAt = timeIn(0)) {
  const number = ((await store.submissions.judgement(submission))?.number ?? 0) + 1;
  const common = { score: '', firstFailed: null, message: '', sandbox: 'none', tests: [] };
  const judgement = { version: 1, judgedAt, worker: 'test', result: { ...common, ...result } };
  await store.submissions.addJudgement(submission, number, async () => ({
    judgement,
    durable: [],
  }));
  await store.ledgers.enter(submission.project, [submission]);
}

export const SCHEMAS = process.env.EPM_CLICS_SCHEMAS;
export const NO_SCHEMAS = 'EPM_CLICS_SCHEMAS does not name the json-schema of icpc/ccs-specs';

/** Returns the way to list a value's faults. Strictly, a property that a schema lacks is one. */
export function loadSchemas(isStrict) {
  // In binary, 0.043 is no multiple of 0.001.
  const ajv = new Ajv2020({ strict: false, multipleOfPrecision: 6 });
  const closing = (_, value) =>
    isStrict && value?.$comment === 'ANCHOR_TO_INSERT_REQUIRE_STRICT_PROPERTIES'
      ? { ...value, additionalProperties: false }
      : value;
  const ids = {};
  for (const file of readdirSync(SCHEMAS).filter((name) => name.endsWith('.json'))) {
    const schema = JSON.parse(readFileSync(join(SCHEMAS, file), 'utf8'), closing);
    // The specification's text has this property, and its schema does not yet.
    if (file === 'clarification.json') schema.properties.to_team_ids ??= { type: 'array' };
    ajv.addSchema(schema);
    ids[file] = schema.$id;
  }
  return (name, value) => (ajv.validate(ids[`${name}.json`], value) ? [] : ajv.errors);
}
