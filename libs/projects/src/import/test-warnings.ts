import { TextDecoder } from 'node:util';

/** What may surprise the author of a test file. `dropsComments` is whether "!!" lines are left out of it. */
export async function warningsAbout(
  path: string,
  content: AsyncIterable<Buffer>,
  dropsComments: boolean,
): Promise<string[]> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let [isUtf8, hasOddComment, tail] = [true, false, '\n'];
  for await (const chunk of content) {
    try {
      if (isUtf8) decoder.decode(chunk, { stream: true });
    } catch {
      isUtf8 = false;
    }
    if (!dropsComments || hasOddComment) continue;
    const text = tail + chunk.toString('latin1');
    hasOddComment = /\n!!(?:[^#]|#[^#])/.test(text);
    tail = text.slice(-4);
  }
  return [
    ...(isUtf8
      ? []
      : [
          `${path} is not UTF-8, which programs read and write. Its bytes are kept as they are: save it as UTF-8.`,
        ]),
    ...(hasOddComment
      ? [`${path}: lines that start with !! are dropped; a comment starts with !!##.`]
      : []),
  ];
}
