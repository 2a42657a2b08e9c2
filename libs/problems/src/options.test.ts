import { expect, it } from 'vitest';
import { applyOptions, parseOptions } from './options.js';

const read = (text) => applyOptions(parseOptions({ name: 'p.optn', content: Buffer.from(text) }));

it('has the documented defaults', () => {
  expect(applyOptions(parseOptions())).toMatchObject({
    limits: {
      cpuMs: { native: 1000, java: 2000, python: 3000 },
      memoryMb: 256,
      javaHeapMb: 256,
      javaStackMb: 32,
      outputKb: 8192,
    },
    flags: { c: ['-O2'], cpp: ['-O2', '-std=gnu++20'], libraries: [], java: ['-ea'] },
    comparison: { args: [] },
    generatorLimits: { cpuMs: 3000, memoryMb: 256 },
  });
});

it("lets Java's heap follow the memory limit unless it is set", () => {
  expect(read('{"svmem": "512"}').limits.javaHeapMb).toBe(512);
  expect(read('// A comment.\n{"svmem": 512, "java-ms": "128"}').limits.javaHeapMb).toBe(128);
});

it("turns scoring options into the scorer's arguments", () => {
  const text =
    '{"scoring-case": "-case", "scoring-float": "-float SCORING-ABS SCORING-REL", "scoring-abs": "1e-10", "scoring-rel": ".5"}';
  expect(read(text).comparison.args).toEqual(['-case', '-float', '1e-10', '0.5']);
});

it.each([
  ['{\n"stime": "1"\n"svmem": "16"}', /^p.optn is not valid JSON: line 3/],
  ['{“stime”: “1”}', /line 1: .*curly quotation mark/],
  ['', /not valid JSON: it is empty/],
  ['["stime"]', /must be a JSON object/],
  ['{"stme": "1"}', /unknown option stme; the options are stime/],
  ['{"stime": "fast"}', /stime: "fast" is not a number of seconds/],
  ['{"stime": "0"}', /stime/],
  ['{"stime": null}', /stime: must be a string/],
  ['{"svmem": "1e9"}', /svmem/],
  ['{"gcc-opt": "-O2 -fplugin=x"}', /gcc-opt.*is not one of/],
  ['{"scoring-float": "-float - -"}', /scoring-float/],
  ['{"scoring-float": "-float 1e999 -"}', /scoring-float/],
])('refuses %j with the cause', (text, cause) => {
  expect(() => read(text)).toThrow(cause);
});

it('refuses a megabyte of digits in a few words', () => {
  expect(() => read(`{"stime": "${'1'.repeat(2 ** 20)}x"}`)).toThrow(
    /^p.optn: stime: "1{40}\.\.\." is not a number/,
  );
});
