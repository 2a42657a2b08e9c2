const BLOCK = 512;
const encoder = new TextEncoder();

function header(type: '0' | 'L', size: number): Uint8Array<ArrayBuffer> {
  const block = new Uint8Array(BLOCK);
  const put = (offset: number, text: string): void => block.set(encoder.encode(text), offset);
  put(0, 'entry');
  put(100, '0000644');
  put(124, size.toString(8).padStart(11, '0'));
  // The checksum counts its own field as spaces.
  put(148, `${' '.repeat(8)}${type}`);
  put(257, 'ustar  ');
  const sum = block.reduce((all, byte) => all + byte, 0);
  put(148, `${sum.toString(8).padStart(6, '0')}\0`);
  return block;
}

const entry = (type: '0' | 'L', content: Blob): BlobPart[] => [
  header(type, content.size),
  content,
  new Uint8Array((BLOCK - (content.size % BLOCK)) % BLOCK),
];

/** A tar of a chosen folder. It only refers to the files, which are read as it is sent. */
export function archiveOf(files: File[]): File {
  const parts = files
    .filter(({ webkitRelativePath }) => !webkitRelativePath.includes('/.git/'))
    // An entry of type L holds the next one's path, however long.
    .flatMap((file) => [
      ...entry('L', new Blob([`${file.webkitRelativePath}\0`])),
      ...entry('0', file),
    ]);
  const [folder = ''] = files[0]?.webkitRelativePath.split('/') ?? [];
  return new File([...parts, new Uint8Array(2 * BLOCK)], `${folder}.tar`);
}
