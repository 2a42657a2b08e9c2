/* Builds the pages' scripts, styles and icons into dist. Run from the package's root, after tsc. */
import { cp, mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build, type BuildOptions } from 'esbuild';
import { sha256 } from '#libs/names';
import { ASSET_DIRECTORY, ASSET_INDEX, ASSET_PREFIX, ISLANDS } from '../src/ui/assets.js';
import { ICONS } from '../src/ui/icon.js';

const SOURCES = 'apps/gateway/browser';

const urls: Record<string, string> = {};

async function bundle(entries: Record<string, string>, options: BuildOptions): Promise<void> {
  const { metafile } = await build({
    entryPoints: Object.entries(entries).map(([out, path]) => ({ in: path, out })),
    outdir: ASSET_DIRECTORY,
    publicPath: ASSET_PREFIX,
    entryNames: '[name]-[hash]',
    bundle: true,
    minify: true,
    target: 'es2022',
    ...options,
    metafile: true,
  });
  for (const [path, { entryPoint = '' }] of Object.entries(metafile.outputs)) {
    if (!Object.values(entries).includes(entryPoint)) continue;
    urls[basename(path).replace(/-\w+\./, '.')] = `${ASSET_PREFIX}/${basename(path)}`;
  }
}

function entriesOf(fileOf: (name: string) => string): Record<string, string> {
  return Object.fromEntries(
    ['site', ...ISLANDS].map((name) => [name, join(SOURCES, fileOf(name))]),
  );
}

async function addImage(name: string, svg: string): Promise<void> {
  const hashed = `${name}-${sha256(svg).slice(0, 8)}.svg`;
  await writeFile(join(ASSET_DIRECTORY, hashed), svg);
  urls[`${name}.svg`] = `${ASSET_PREFIX}/${hashed}`;
}

async function sprite(): Promise<string> {
  const symbols = ICONS.map(async (name) => {
    const svg = await readFile(`node_modules/@tabler/icons/icons/outline/${name}.svg`, 'utf8');
    return `<symbol id="${name}" viewBox="0 0 24 24">${svg.replace(/^[^]*?<svg[^>]*>|<\/svg>/g, '')}</symbol>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg">${(await Promise.all(symbols)).join('')}</svg>`;
}

await rm(ASSET_DIRECTORY, { recursive: true, force: true });
await mkdir(ASSET_DIRECTORY);
await bundle(
  entriesOf((name) => `${name}.ts`),
  { format: 'esm', splitting: true },
);
await bundle(
  { 'pdf-worker': 'node_modules/pdfjs-dist/legacy/build/pdf.worker.mjs' },
  { format: 'esm' },
);
// A classic script, so that it runs before the first paint.
await bundle({ theme: `${SOURCES}/theme.ts` }, { format: 'iife' });
await bundle(
  entriesOf((name) => `styles/${name}.css`),
  // Every browser that runs these pages takes the woff2 fonts.
  { loader: { '.woff2': 'file' }, external: ['*.woff', '*.ttf'] },
);
// For PDFs that embed no fonts, as drawings do. browser/pdf.ts finds them beside its worker.
await cp('node_modules/pdfjs-dist/standard_fonts', join(ASSET_DIRECTORY, 'pdf-fonts'), {
  recursive: true,
});
await addImage('icons', await sprite());
await addImage('logo', await readFile(`${SOURCES}/logo.svg`, 'utf8'));

for (const name of await readdir(ASSET_DIRECTORY)) {
  const path = join(ASSET_DIRECTORY, name);
  if (/\.(js|css|svg)$/.test(name)) await writeFile(`${path}.gz`, gzipSync(await readFile(path)));
}
await writeFile(ASSET_INDEX, JSON.stringify(urls));
