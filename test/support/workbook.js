// Workbooks from XML, for the forms that no library writes.
import { zipSync } from 'fflate';

const MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
const RELATION = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

export function relationships(targets) {
  const items = targets.map(([type, to], i) => `<Relationship Id="r${i}" Type="${RELATION}/${type}" Target="${to}"/>`);
  return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${items.join('')}</Relationships>`;
}

/**
 * The parts by name. `sheets` has each one's rows, or `{ rows, after, state }`. Style n has the nth of `formats`,
 * a built-in number or a code. `settings` goes into the workbook's own part.
 */
export function workbookParts({ sheets, strings = [], formats = [], settings = '', parts = {} }) {
  const all = Object.entries(sheets).map(([name, sheet]) => ({ name, ...(sheet.rows ? sheet : { rows: sheet }) }));
  const tabs = all.map(
    ({ name, state = 'visible' }, i) => `<sheet name="${name}" sheetId="${i + 1}" state="${state}" r:id="r${i}"/>`,
  );
  const custom = formats.map((code, i) =>
    typeof code === 'string' ? `<numFmt numFmtId="${164 + i}" formatCode="${code.replaceAll('"', '&quot;')}"/>` : '',
  );
  const styles = formats.map((code, i) => `<xf numFmtId="${typeof code === 'string' ? 164 + i : code}"/>`);
  return {
    '_rels/.rels': relationships([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': `<workbook xmlns="${MAIN}" xmlns:r="${RELATION}"><sheets>${tabs.join('')}</sheets>${settings}</workbook>`,
    'xl/_rels/workbook.xml.rels': relationships([
      ...all.map((_, i) => ['worksheet', `worksheets/sheet${i + 1}.xml`]),
      ['sharedStrings', 'sharedStrings.xml'],
      ['styles', '/xl/styles.xml'],
    ]),
    'xl/sharedStrings.xml': `<sst xmlns="${MAIN}">${strings.map((each) => `<si>${each}</si>`).join('')}</sst>`,
    'xl/styles.xml': `<styleSheet xmlns="${MAIN}"><numFmts>${custom.join('')}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/>${styles.join('')}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      all.map(({ rows, after = '' }, i) => [
        `xl/worksheets/sheet${i + 1}.xml`,
        `<worksheet xmlns="${MAIN}"><sheetData>${rows}</sheetData>${after}</worksheet>`,
      ]),
    ),
    ...parts,
  };
}

export function packParts(parts, level = 1) {
  const files = Object.entries(parts).map(([name, content]) => [name, Buffer.from(content)]);
  return zipSync(Object.fromEntries(files), { level, mtime: '2024-01-31' });
}

export function packWorkbook(workbook) {
  return packParts(workbookParts(workbook));
}
