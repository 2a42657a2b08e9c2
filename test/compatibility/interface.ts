import { buildProgram } from '../../dist/apps/cli/src/program.js';

/** Every command line that works, as far as its shape shows: one line a command, argument or flag. */
export function commandList(command = buildProgram(() => undefined), path = 'epm') {
  const needs = [
    ...command.registeredArguments.filter(({ required }) => required).map(() => 'an argument'),
    ...command.options.filter(({ mandatory }) => mandatory).map(({ long }) => long),
  ];
  const flags = command.options.flatMap(({ long, short, required, argChoices }) => {
    const values = argChoices ?? [required ? 'VALUE' : ''];
    const names = [long, short].filter(Boolean);
    return names.flatMap((name) => values.map((value) => `${path} ${name} ${value}`.trim()));
  });
  return [
    path,
    ...command.registeredArguments.map(
      ({ variadic }, index) => `${path} ARGUMENT${index + 1}${variadic ? '...' : ''}`,
    ),
    ...flags,
    ...(needs.length > 0 ? [`${path} needs ${needs.join(', ')}`] : []),
    ...command.commands.flatMap((child) => commandList(child, `${path} ${child.name()}`)),
  ];
}

/** The lines of an older list that no longer hold, and what its commands newly need. */
export function commandBreaks(old, now) {
  const isNeed = (line) => line.includes(' needs ');
  return [
    ...old.filter((line) => !isNeed(line) && !now.includes(line)),
    ...now.filter(
      (line) => isNeed(line) && old.includes(line.split(' needs ')[0]) && !old.includes(line),
    ),
  ];
}

const BOUNDS = ['minimum', 'maximum', 'minLength', 'maxLength', 'minItems', 'maxItems', 'pattern'];

/** Each place in a value that a schema describes, with its schema and whether it must be there. */
function placesOf(schema, place, required = true) {
  const inner = (child, suffix, isRequired = false) =>
    typeof child === 'object' ? placesOf(child, place + suffix, isRequired) : [];
  return [
    { place, schema, required },
    ...Object.entries(schema.properties ?? {}).flatMap(([name, child]) =>
      inner(child, `.${name}`, Boolean(schema.required?.includes(name))),
    ),
    ...inner(schema.items, '[]'),
    ...inner(schema.additionalProperties, '.*'),
    ...(schema.oneOf ?? schema.anyOf ?? schema.allOf ?? []).flatMap((child) => inner(child, '')),
  ];
}

const bodyPlaces = (body, place) =>
  Object.entries(body?.content ?? {}).flatMap(([type, { schema = {} }]) =>
    placesOf(schema, `${place} ${type} body`, Boolean(body.required)),
  );

/** What an operation offers its caller, and what it demands of them. */
function termsOf(operation) {
  const sent = [
    ...(operation.parameters ?? []).flatMap(({ name, in: where, schema, required = false }) =>
      placesOf(schema ?? {}, `takes ${where} ${name}`, required),
    ),
    ...bodyPlaces(operation.requestBody, 'takes'),
  ];
  const answers = Object.entries(operation.responses);
  const received = answers.flatMap(([status, body]) => bodyPlaces(body, `answers ${status}`));
  const offers = [
    ...answers.map(([status]) => `answers ${status}`),
    ...[...sent, ...received].flatMap(({ place, schema }) => [
      `${place} as ${schema.type ?? 'anything'}`,
      ...(schema.enum ?? []).map((value) => `${place} = ${value}`),
    ]),
    ...received.filter(({ required }) => required).map(({ place }) => `${place} always`),
    ...received.filter(({ schema }) => !schema.nullable).map(({ place }) => `${place} never null`),
    ...(operation.security ?? [{ none: [] }]).map((way) => `admits ${Object.keys(way)}`),
  ];
  const known = new Set(sent.map(({ place }) => place));
  const demands = sent.flatMap(({ place, schema, required }) => [
    ...(required ? [{ within: /^(.*)\.[^.]*$/.exec(place)?.[1], text: `${place} always` }] : []),
    ...BOUNDS.filter((bound) => bound in schema).map((bound) => ({
      within: place,
      text: `${place} with ${bound} ${schema[bound]}`,
    })),
  ]);
  return { offers, demands, known };
}

/** Where a client of the older OpenAPI document could fail against the newer one. */
export function apiBreaks(old, now) {
  return Object.entries(old.paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, operation]) => {
      const route = `${method.toUpperCase()} ${path}`;
      if (!now.paths[path]?.[method]) return [`${route} is gone`];
      const [before, after] = [operation, now.paths[path][method]].map(termsOf);
      const lost = before.offers.filter((offer) => !after.offers.includes(offer));
      // What is demanded within a new field concerns no old client.
      const added = after.demands.filter(
        ({ within, text }) =>
          (!within || before.known.has(within)) && !before.demands.some((it) => it.text === text),
      );
      return [
        ...lost.map((offer) => `${route} no longer ${offer}`),
        ...added.map(({ text }) => `${route} now ${text}`),
      ];
    }),
  );
}
