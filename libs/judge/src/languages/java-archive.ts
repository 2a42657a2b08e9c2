import { zipSync } from 'fflate';
import type { Packed } from './language.js';

const PUBLIC_STATIC = 0x0009;
const [UTF8, LONG, DOUBLE] = [1, 5, 6];
/** The sizes of the other constants of a class file, by tag. */
const CONSTANT_BYTES = [0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2];

/** Whether a class file declares `public static void main(String[])`. */
function declaresMain(classFile: Buffer): boolean {
  let offset = 8;
  const next = (bytes: number): number => classFile.readUIntBE((offset += bytes) - bytes, bytes);
  const skip = (bytes: number): void => void (offset += bytes);

  const texts = new Map<number, string>();
  for (let index = 1, count = next(2); index < count; index++) {
    const tag = next(1);
    const size = tag === UTF8 ? next(2) : (CONSTANT_BYTES[tag] ?? 0);
    if (tag === UTF8) texts.set(index, classFile.toString('utf8', offset, offset + size));
    if (tag === LONG || tag === DOUBLE) index++;
    skip(size);
  }
  skip(6);
  skip(2 * next(2));

  // Fields and methods have one layout, and only a method has this descriptor.
  const hasMainMember = (): boolean => {
    for (let members = next(2); members > 0; members--) {
      const [access, name, descriptor] = [next(2), texts.get(next(2)), texts.get(next(2))];
      const isMain = name === 'main' && descriptor === '([Ljava/lang/String;)V';
      if (isMain && (access & PUBLIC_STATIC) === PUBLIC_STATIC) return true;
      for (let attributes = next(2); attributes > 0; attributes--) {
        skip(2);
        skip(next(4));
      }
    }
    return false;
  };
  return hasMainMember() || hasMainMember();
}

/** A manifest's lines hold 72 bytes at most; a longer value goes on after a space. */
function manifestOf(mainClass: string): Buffer {
  const pieces = mainClass.match(/.{1,14}/gu) ?? [];
  return Buffer.from(`Manifest-Version: 1.0\nMain-Class: ${pieces.join('\n ')}\n`);
}

/** Packs classes as a jar that starts the file's namesake, else Main, else any class with a main. */
export function packJar(classes: ReadonlyMap<string, Buffer>, main: string): Packed {
  const startable = [...classes]
    .filter(([path, bytes]) => path.endsWith('.class') && declaresMain(bytes))
    .map(([path]) => path.slice(0, -'.class'.length))
    .sort();
  const named = (name: string): string | undefined =>
    startable.find((path) => path.split('/').at(-1) === name);
  const chosen = named(main.slice(0, -'.java'.length)) ?? named('Main') ?? startable[0];
  if (!chosen)
    return { note: `${main}: no class has a method "public static void main(String[] args)"\n` };

  const className = chosen.replaceAll('/', '.');
  const files = { 'META-INF/MANIFEST.MF': manifestOf(className), ...Object.fromEntries(classes) };
  const note =
    startable.length > 1
      ? `${main}: note: several classes have a main; the program starts in ${className}\n`
      : '';
  return { artifact: zipSync(files, { level: 0 }), note };
}
