/* The two things about a sheet that the workbook library does not tell. */

const MAX_ROW = 2 ** 20;

const attribute = (tag: string, name: string): string | undefined =>
  new RegExp(`\\s${name}="([^"]*)"`).exec(tag)?.[1];

/** How many cells the library would make of a sheet; Infinity where a reference makes no sense. */
export function areaOf(xml: string): number {
  let [height, width, lastRow] = [0, 0, 0];
  for (const [tag, kind] of xml.matchAll(/<(?:\w+:)?(c|row)\s[^<>]*>/g)) {
    const reference = /\sr\s*=\s*["']([^"']*)/.exec(tag)?.[1] ?? '0';
    const [, letters = '', digits] = /^([A-Z]{0,3})(\d+)$/.exec(reference) ?? [];
    const row = Number(digits);
    if (!(row <= MAX_ROW)) return Infinity;
    lastRow = Math.max(lastRow, row);
    // One that is only coloured has no content.
    if (kind === 'row' || tag.endsWith('/>')) continue;
    let column = 0;
    for (const letter of letters) column = column * 26 + letter.charCodeAt(0) - 64;
    [height, width] = [lastRow, Math.max(width, column)];
  }
  return height * width + lastRow;
}

/** The digits of each style whose format is zeros alone, by which the ID 41 is shown as 0041. */
export function zeroPaddings(styles: string): Map<string, number> {
  const formats = new Map<string | undefined, number>();
  for (const [tag] of styles.matchAll(/<numFmt\s[^<>]*>/g)) {
    const code = attribute(tag, 'formatCode') ?? '';
    if (/^0{2,30}$/.test(code)) formats.set(attribute(tag, 'numFmtId'), code.length);
  }
  const cellStyles = styles.slice(styles.indexOf('<cellXfs'), styles.indexOf('</cellXfs>'));
  return new Map(
    (cellStyles.match(/<xf\b[^<>]*>/g) ?? []).flatMap((tag, index) => {
      const digits = formats.get(attribute(tag, 'numFmtId'));
      return digits ? [[String(index), digits] as const] : [];
    }),
  );
}

export function withLeadingZeros(xml: string, paddings: Map<string, number>): string {
  return xml.replace(/(<c\s[^<>]*>)<v>(\d+)(?=<\/v>)/g, (cell, tag: string, value: string) => {
    const digits = paddings.get(/\ss="(\d+)"/.exec(tag)?.[1] ?? '');
    const isNumber = digits && (attribute(tag, 't') ?? 'n') === 'n';
    return isNumber ? `${tag}<v>${value.padStart(digits, '0')}` : cell;
  });
}
