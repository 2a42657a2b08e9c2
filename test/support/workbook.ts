import { strToU8, zipSync } from 'fflate';

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** Text, a number, or `{ xml, attributes, column }` for a cell as Excel writes it. */
function cellXml(cell, index, row) {
  if (cell === '') return '';
  const at = `r="${cell.column ?? String.fromCharCode(65 + index)}${row}"`;
  if (typeof cell === 'number') return `<c ${at}><v>${cell}</v></c>`;
  if (cell.xml) return `<c ${at} ${cell.attributes ?? ''}>${cell.xml}</c>`;
  return `<c ${at} t="inlineStr"><is><t xml:space="preserve">${escaped(cell)}</t></is></c>`;
}

function sheetXml(rows) {
  const xml = rows.flatMap((cells, index) =>
    cells.length === 0
      ? []
      : `<row r="${index + 1}">${cells.map((cell, at) => cellXml(cell, at, index + 1)).join('')}</row>`,
  );
  return `<worksheet ${MAIN}><sheetData>${xml.join('')}</sheetData></worksheet>`;
}

/** An .xlsx of sheets by name. Style 1 shows four digits, and `strings` are shared strings' XML. */
export function workbookOf(sheets, strings = []) {
  const names = Object.keys(sheets);
  const relation = (id, type, target) =>
    `<Relationship Id="${id}" Type="${RELATIONS}/${type}" Target="${target}"/>`;
  const relations = [
    ...names.map((_, at) => relation(`r${at}`, 'worksheet', `worksheets/sheet${at}.xml`)),
    relation('styles', 'styles', 'styles.xml'),
    relation('strings', 'sharedStrings', 'sharedStrings.xml'),
  ];
  const listed = names.map(
    (name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="r${at}"/>`,
  );
  const parts = {
    'workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${listed.join('')}</sheets></workbook>`,
    '_rels/workbook.xml.rels': `<Relationships>${relations.join('')}</Relationships>`,
    'sharedStrings.xml': `<sst ${MAIN}>${strings.map((xml) => `<si>${xml}</si>`).join('')}</sst>`,
    'styles.xml':
      `<styleSheet ${MAIN}><numFmts><numFmt numFmtId="164" formatCode="0000"/></numFmts>` +
      '<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>',
    ...Object.fromEntries(
      names.map((name, at) => [`worksheets/sheet${at}.xml`, sheetXml(sheets[name])]),
    ),
  };
  const files = Object.entries(parts).map(([path, xml]) => [`xl/${path}`, strToU8(xml)]);
  return Buffer.from(zipSync(Object.fromEntries(files), { level: 1 }));
}
