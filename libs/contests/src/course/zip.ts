import { crc32, deflateRawSync } from 'node:zlib';
import { Zip, type ZipInputFile } from 'fflate';

export interface ZippedFile {
  path: string;
  modified: Date;
  content: Buffer;
}

const DEFLATED = 8;
const END_BYTES = 22;
const MOST_WITHOUT_ZIP64 = 0xfffe;
const MOST_BYTES = 2 ** 32 - 2 ** 28;

/** fflate counts files in 16 bits. This puts the ZIP64 records, which hold the true count, before its last one. */
function withZip64End(directory: Buffer, files: number): Buffer {
  const end = Buffer.from(directory.subarray(-END_BYTES));
  const [size, offset] = [end.readUInt32LE(12), end.readUInt32LE(16)];
  const records = Buffer.alloc(56 + 20);
  records.writeUInt32LE(0x06064b50, 0);
  records.writeBigUInt64LE(44n, 4);
  records.writeUInt16LE(45, 12);
  records.writeUInt16LE(45, 14);
  for (const [index, value] of [files, files, size, offset].entries())
    records.writeBigUInt64LE(BigInt(value), 24 + 8 * index);
  records.writeUInt32LE(0x07064b50, 56);
  records.writeBigUInt64LE(BigInt(offset + size), 64);
  records.writeUInt32LE(1, 72);
  return Buffer.concat([directory.subarray(0, -END_BYTES), records, end.fill(0xff, 8, 12)]);
}

/** A .zip, made as it is read. Of the files that have passed, it keeps only the names. */
export async function* zipOf(files: AsyncIterable<ZippedFile>): AsyncGenerator<Buffer> {
  const chunks: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk);
  });
  let [count, bytes] = [0, 0];
  for await (const { path, modified, content } of files) {
    // fflate's own ZipDeflate would keep each file's compressor until the end.
    const file: ZipInputFile = {
      ...{ filename: path, mtime: modified, compression: DEFLATED },
      ...{ size: content.length, crc: crc32(content) },
    };
    zip.add(file);
    file.ondata?.(null, deflateRawSync(content), true);
    const written = Buffer.concat(chunks.splice(0));
    count += 1;
    bytes += written.length;
    if (bytes > MOST_BYTES) throw new Error('The archive would pass 4 GiB.');
    yield written;
  }
  zip.end();
  const directory = Buffer.concat(chunks);
  yield count > MOST_WITHOUT_ZIP64 ? withZip64End(directory, count) : directory;
}
