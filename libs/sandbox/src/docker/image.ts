import { createHash } from 'node:crypto';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { HostFault, messageOf } from '#libs/errors';
import { PACKAGE_ROOT } from '../package-root.js';
import { ensureBase } from './base-image.js';
import type { Engine } from './engine.js';
import { type Report, followProgress, imageId } from './image-api.js';

const RECIPE = join(PACKAGE_ROOT, 'docker');

/** Docker hands these to a build's commands, and keeps them out of the image and its cache keys. */
const PROXY_VARIABLES = ['http_proxy', 'https_proxy', 'no_proxy'];

/** The image's name. It changes with the recipe, so a worker never meets a runner of another age. */
export function imageTag(recipe = RECIPE): string {
  const hash = createHash('sha256');
  for (const name of recipeFiles(recipe)) {
    const content = readFileSync(join(recipe, name));
    hash.update(`${name}\0${content.length}\0`).update(content);
  }
  return `epm-sandbox:${hash.digest('hex').slice(0, 16)}`;
}

/** The ID of the sandbox image, or null if it has not been built from the present recipe. */
export async function findImage(engine: Engine): Promise<string | null> {
  return imageId(engine, imageTag());
}

/** The first image lacks TeX, which no verdict needs. A new site judges with it until it has the whole. */
export function firstImageTag(): string {
  return `${imageTag()}-first`;
}

export async function findFirstImage(engine: Engine): Promise<string | null> {
  return imageId(engine, firstImageTag());
}

/** The ID of the sandbox image, built first if the engine lacks it. */
export function ensureImage(
  engine: Engine,
  report: Report,
  signal?: AbortSignal,
  recipe = RECIPE,
): Promise<string> {
  return ensureBuilt(engine, { recipe, tag: imageTag(recipe), tex: 'now' }, report, signal);
}

export function ensureFirstImage(
  engine: Engine,
  report: Report,
  signal?: AbortSignal,
): Promise<string> {
  return ensureBuilt(
    engine,
    { recipe: RECIPE, tag: firstImageTag(), tex: 'later' },
    report,
    signal,
  );
}

async function ensureBuilt(
  engine: Engine,
  { recipe, tag, tex }: { recipe: string; tag: string; tex: 'now' | 'later' },
  report: Report,
  signal?: AbortSignal,
): Promise<string> {
  let stepOutput = '';
  try {
    const present = await imageId(engine, tag);
    if (present) return present;

    const base = await ensureBase(engine, report, signal);
    report(`Building the sandbox image ${tag}; the first build takes a few minutes`);
    const reply = await engine.docker.buildImage(
      { context: recipe, src: recipeFiles(recipe) },
      {
        t: tag,
        buildargs: { ...proxySettings(), BASE: base, TEX: tex },
        // The private engine has no bridge.
        networkmode: 'host',
        forcerm: true,
        abortSignal: signal,
      },
    );
    await followProgress(reply, (text) => {
      stepOutput = text.startsWith('Step ') ? '' : stepOutput + text;
      const milestone = /^(Step \d+\/\d+ : .{1,60}|Need to get .*|Fetched .*)/m.exec(text);
      if (milestone) report(`  ${milestone[0].trim()}`);
    });
    return (await engine.docker.getImage(tag).inspect()).Id;
  } catch (error) {
    signal?.throwIfAborted();
    if (error instanceof HostFault) throw error;
    const lastLines = stripVTControlCharacters(stepOutput)
      .trim()
      .split(/[\r\n]+/)
      .slice(-20);
    throw new HostFault(
      [
        `The engine at ${engine.address} could not build the sandbox image: ${messageOf(error)}`,
        ...lastLines.filter(Boolean),
        'The build needs a Debian mirror and 2 GB of disk. Remove the cause, then run ' +
          '`EPM_SANDBOX=docker epm setup`.',
      ].join('\n'),
    );
  }
}

function recipeFiles(recipe: string): string[] {
  const copied = ['runner', 'tuning'].flatMap((folder) =>
    readdirSync(join(recipe, folder), { withFileTypes: true })
      .filter((entry) => entry.isFile() && !entry.name.startsWith('.'))
      .map((entry) => `${folder}/${entry.name}`),
  );
  return ['Dockerfile', ...copied.sort()];
}

function proxySettings(): Record<string, string> {
  return Object.fromEntries(
    PROXY_VARIABLES.flatMap((name) => {
      const value = process.env[name] ?? process.env[name.toUpperCase()];
      return value ? [[name, value]] : [];
    }),
  );
}
