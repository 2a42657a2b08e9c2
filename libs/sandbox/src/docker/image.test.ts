import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { HostFault } from '#libs/errors';
import { PACKAGE_ROOT } from '../package-root.js';
import type { Engine } from './engine.js';
import { ensureImage, imageTag } from './image.js';

let recipe: string;
const write = (name: string, content: string) => writeFileSync(join(recipe, name), content);

beforeEach(() => {
  recipe = mkdtempSync(join(tmpdir(), 'epm-recipe-'));
  for (const folder of ['runner', 'tuning']) mkdirSync(join(recipe, folder));
  write('Dockerfile', 'FROM base');
  write('runner/main.c', 'int main;');
});
afterEach(() => rmSync(recipe, { recursive: true }));

/** An engine that holds a base image, and answers a build with `events`. */
function engineThatBuilds(...events: { stream?: string; error?: string }[]) {
  const images = new Set(['epm-base:bookworm']);
  const builds: object[] = [];
  const docker = {
    getImage: (name: string) => ({
      inspect: async () => {
        if (images.has(name)) return { Id: `id of ${name}` };
        throw Object.assign(new Error('no such image'), { statusCode: 404 });
      },
    }),
    buildImage: async (_context: object, options: { t: string }) => {
      builds.push(options);
      if (!events.some((event) => event.error)) images.add(options.t);
      return Readable.from(events.map((event) => `${JSON.stringify(event)}\r\n`));
    },
  };
  const engine = { docker, address: 'unix:///fake' } as unknown as Engine;
  return { builds, ensure: () => ensureImage(engine, () => undefined, undefined, recipe) };
}

test('the recipe is found from the package root', () => {
  expect(existsSync(join(PACKAGE_ROOT, 'docker/Dockerfile'))).toBe(true);
  expect(imageTag()).toMatch(/^epm-sandbox:[0-9a-f]{16}$/);
});

test.each([
  ['the Dockerfile', () => write('Dockerfile', 'FROM other')],
  ["the runner's code", () => write('runner/main.c', 'int mian;')],
  ['the tuning', () => write('tuning/build.sh', 'exit')],
  ["a file's name", () => renameSync(join(recipe, 'runner/main.c'), join(recipe, 'runner/main.h'))],
])('the tag changes with %s', (_, change) => {
  const before = imageTag(recipe);
  change();
  expect(imageTag(recipe)).not.toBe(before);
});

test("the tag ignores other Dockerfiles and an editor's hidden files", () => {
  const before = imageTag(recipe);
  write('gateway.Dockerfile', 'FROM node');
  write('runner/.main.c.swp', '');
  expect(imageTag(recipe)).toBe(before);
});

test('an image is built once, on the base that the engine holds', async () => {
  const { builds, ensure } = engineThatBuilds({ stream: 'Step 1/1 : FROM base\n' });
  expect(await ensure()).toBe(`id of ${imageTag(recipe)}`);
  await ensure();
  expect(builds).toMatchObject([{ buildargs: { BASE: 'epm-base:bookworm' }, networkmode: 'host' }]);
});

test("a failed build quotes the compiler's complaint", async () => {
  const { ensure } = engineThatBuilds(
    { stream: '\x1b[91mmain.c:1: error: expected ;\n\x1b[0m' },
    { error: 'returned a non-zero code: 1' },
  );
  await expect(ensure()).rejects.toThrow(HostFault);
  await expect(ensure()).rejects.toThrow('non-zero code: 1\nmain.c:1: error: expected ;\n');
});
