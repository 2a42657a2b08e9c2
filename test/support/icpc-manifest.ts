import { Readable } from 'node:stream';

/** A group that sums its members and goes on after a failure, unless `changes` say otherwise. */
export function groupOf(changes) {
  return {
    parent: null,
    points: null,
    acceptPoints: 1,
    rejectPoints: 0,
    aggregation: 'sum',
    stopAtFailure: false,
    passesIfAny: false,
    counts: true,
    requires: [],
    ...changes,
  };
}

/**
 * A version as the importer would make it. `tests` maps names to an input, an answer and further
 * fields; `validator` maps paths to texts, or lists several such maps.
 */
export function icpcVersion(options) {
  const { tests = { 'sample/1': ['7\n', '7\n'] }, groups = [], args = [], constants } = options;
  const { validator = [], interactive = false, cpuMs = 2000, validatorMs = 10_000 } = options;
  const files = [];
  const add = (path, text) => {
    const content = typeof text === 'function' ? text : () => Readable.from([Buffer.from(text)]);
    files.push({ path, content });
    return path;
  };
  const validators = [validator].flat().map((texts, index) => {
    for (const [path, text] of Object.entries(texts)) add(`validators/${index}/${path}`, text);
    return { directory: `validators/${index}`, files: Object.keys(texts) };
  });
  const limits = { cpuMs: validatorMs, memoryMb: 256, outputKb: 1024 };
  const manifest = {
    origin: 'icpc',
    title: 'Echo',
    statement: null,
    tests: Object.entries(tests).map(([name, [input, answer, fields]]) => ({
      name,
      sample: name.startsWith('sample/'),
      input: add(`data/${name}.in`, input),
      answer: add(`data/${name}.ans`, answer),
      group: groups.findLast((group) => name.startsWith(`${group.name}/`))?.name ?? null,
      ...fields,
    })),
    runs: [],
    submit: { runs: [], tests: Object.keys(tests) },
    groups: groups.map(groupOf),
    limits: {
      cpuMs: { native: cpuMs, java: cpuMs, python: cpuMs },
      memoryMb: 256,
      javaHeapMb: 256,
      javaStackMb: 8,
      outputKb: 1024,
    },
    ...(constants && { constants }),
    flags: { c: [], cpp: ['-std=gnu++20'], libraries: [], java: [] },
    generator: { kind: 'copy' },
    filter: { kind: 'copy' },
    comparison:
      validators.length > 0
        ? { kind: 'validator', validators, limits, args, interactive, scores: groups.length > 0 }
        : { kind: 'icpc', args },
  };
  return { manifest, files };
}
