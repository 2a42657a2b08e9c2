import { crc32, deflateRawSync } from 'node:zlib';
import { Zip, type ZipInputFile } from 'fflate';

export interface ZippedFile {
  path: string;
  modified: Date;
  content: Buffer;
}

const DEFLATED = 8;

/** A .zip, made as it is read. Of the files that have passed, it keeps only the names. */
export async function* zipOf(files: AsyncIterable<ZippedFile>): AsyncGenerator<Buffer> {
  const chunks: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk);
  });
  for await (const { path, modified, content } of files) {
    // fflate's own ZipDeflate would keep each file's compressor until the end.
    const file: ZipInputFile = {
      ...{ filename: path, mtime: modified, compression: DEFLATED },
      ...{ size: content.length, crc: crc32(content) },
    };
    zip.add(file);
    file.ondata?.(null, deflateRawSync(content), true);
    yield Buffer.concat(chunks.splice(0));
  }
  zip.end();
  yield Buffer.concat(chunks);
}
