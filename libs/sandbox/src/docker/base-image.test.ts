import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { type BaseHost, ensureBase } from './base-image.js';
import { debianSources } from './bootstrap.js';
import type { Engine } from './engine.js';

interface World {
  images?: string[];
  resolving?: string[];
  info?: object;
  pullError?: string;
  bootstrapError?: string;
}

/** The base chosen, or the error's message, after the slow steps that were taken. */
async function choose(world: World): Promise<string[]> {
  const steps: string[] = [];
  const reply = (step: string, error?: string) => {
    steps.push(step);
    return Readable.from([`{"status":"working"}\r\n${JSON.stringify({ error })}\r\n`]);
  };
  const docker = {
    getImage: (name: string) => ({
      inspect: async () => {
        if (world.images?.includes(name)) return { Id: 'sha256:1' };
        throw Object.assign(new Error('no such image'), { statusCode: 404 });
      },
    }),
    info: async () => ({ IndexServerAddress: 'https://registry.example/v1/', ...world.info }),
    createImage: async () => reply('pull', world.pullError),
    importImage: async () => reply('import'),
  };
  const host: BaseHost = {
    resolves: async (name) => world.resolving?.includes(name) ?? false,
    bootstrap: async () => {
      steps.push('bootstrap');
      if (world.bootstrapError) throw new Error(world.bootstrapError);
    },
  };
  const engine = { docker } as unknown as Engine;
  const outcome = await ensureBase(engine, () => undefined, undefined, host).catch(String);
  return [...steps, outcome];
}

describe('the base image', () => {
  const official = 'debian:bookworm-slim';
  const local = 'epm-base:bookworm';
  const resolving = ['registry.example'];
  const mirrored = { RegistryConfig: { Mirrors: ['https://mirror.example/'] } };

  test.each<[string, World, string[]]>([
    ['is used if present', { images: [official], resolving }, [official]],
    ['is made only once', { images: [local], resolving }, [local]],
    ['is pulled where the registry resolves', { resolving }, ['pull', official]],
    [
      'is pulled from a mirror',
      { info: mirrored, resolving: ['mirror.example'] },
      ['pull', official],
    ],
    ['is pulled through a proxy', { info: { HttpsProxy: 'http://p.example' } }, ['pull', official]],
    ['is made without a pull where nothing resolves', {}, ['bootstrap', 'import', local]],
    [
      'is made after a failed pull',
      { resolving, pullError: 'denied' },
      ['pull', 'bootstrap', 'import', local],
    ],
    [
      'is not imported half made',
      { bootstrapError: 'disk full' },
      ['bootstrap', 'Error: disk full'],
    ],
  ])('%s', async (_, world, expected) => {
    expect(await choose(world)).toEqual(expected);
  });
});

describe('debianSources', () => {
  test("keeps Debian's mirrors and leaves out third parties", () => {
    const targets = [
      'Docker CE|https://vendor.example/debian/',
      'Debian-Security|http://mirror.example/security/',
      'Debian|http://mirror.example/debian/',
      'Debian|http://mirror.example/debian/',
    ];
    expect(debianSources(targets.join('\n'))).toEqual([
      'deb http://mirror.example/debian/ bookworm main',
      'deb http://mirror.example/security/ bookworm-security main',
    ]);
  });

  test('offers none from another distribution, or that a container could not read', () => {
    expect(debianSources('Ubuntu|http://mirror.example/ubuntu/\n')).toEqual([]);
    expect(debianSources('Debian|mirror+file:/etc/apt/mirrors/debian.list/\n')).toEqual([]);
  });
});
