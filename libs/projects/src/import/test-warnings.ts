import { TextDecoder } from 'node:util';

interface Surprise {
  /** Matches at most 6 bytes, read as Latin-1. The file's first line follows a newline too. */
  sign: RegExp;
  warning: string;
}

const OF_ANY_TEST: Surprise[] = [
  { sign: /\n\{\\rtf/, warning: ' was saved as rich text. Save it as plain text.' },
  {
    sign: /\xc2\xa0|\xe2\x80\x8b|\xef\xbb\xbf/,
    warning: ' has a no-break space or an invisible character, which programs take for a letter.',
  },
];
const ODD_COMMENT: Surprise = {
  sign: /\n!!(?:[^#]|#[^#])/,
  warning: ': lines that start with !! are dropped; a comment starts with !!##.',
};
const CONTROL: Surprise = {
  // eslint-disable-next-line no-control-regex
  sign: /[\0-\x08\x0b-\x1f\x7f]/,
  warning: ' has a control character. Outside a comment, it leaves no output Completely Correct.',
};
const NOT_UTF8 =
  ' is not UTF-8, which programs read and write. Its bytes are kept as they are: save it as UTF-8.';

/** What may surprise the author of a test file. `dropsComments` is whether "!!" lines are left out of it. */
export async function warningsAbout(
  path: string,
  content: AsyncIterable<Buffer>,
  dropsComments: boolean,
): Promise<string[]> {
  const surprises = [...OF_ANY_TEST];
  if (dropsComments) surprises.push(ODD_COMMENT);
  if (path.endsWith('.ftest')) surprises.push(CONTROL);
  const decoder = new TextDecoder('utf-8', { fatal: true });
  const found = new Set<string>();
  let tail = '\n';
  for await (const chunk of content) {
    try {
      if (!found.has(NOT_UTF8)) decoder.decode(chunk, { stream: true });
    } catch {
      found.add(NOT_UTF8);
    }
    const text = tail + chunk.toString('latin1');
    for (const { sign, warning } of surprises) if (sign.test(text)) found.add(warning);
    tail = text.slice(-5);
  }
  return [...found].map((warning) => path + warning);
}
