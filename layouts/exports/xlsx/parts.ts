// The XML around the cells: the parts that describe a workbook, and the start and end of a sheet.
import { type Result, timeText } from '../../../core/index.ts';
import { plainText } from '../../cells/printer.ts';
import { changedNote } from '../../standard/changed.ts';
import { oneLine } from '../../standard/labels.ts';
import { type Grid } from './grid.ts';
import { type Paging, quotedSheet } from './ranges.ts';
import { outlineDepth } from './rows.ts';
import { columnName, cut, escaped, MAIN_NAMESPACE, SCHEMAS, XML_HEAD } from './xml.ts';

const [MAX_NAME_LENGTH, MAX_WIDTH] = [31, 255];
/** In characters: what an upright sheet of paper holds. */
const UPRIGHT_WIDTH = 100;
const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;

/** The transaction's name, without what Excel refuses in a sheet's, and then the same with (2), (3) and so on. */
export function sheetNames(transaction: string, count: number): string[] {
  const name = oneLine(transaction.replace(/[\\/?*[\]:\p{C}]|_(?=x[\da-f]{4}_)/giu, ' '));
  return Array.from({ length: count }, (_, i) => {
    const number = i ? ` (${i + 1})` : '';
    const stem = cut(name, MAX_NAME_LENGTH - number.length).replace(/^['\s]+|['\s]+$/g, '');
    return (/^(history)?$/i.test(stem) ? `${stem} Report`.trim() : stem) + number;
  });
}

function relationships(targets: readonly (readonly [type: string, target: string])[]): string {
  const all = targets.map(([type, target], i) => `<Relationship Id="rId${i + 1}" Type="${type}" Target="${target}"/>`);
  return `${XML_HEAD}<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${all.join('')}</Relationships>`;
}

function properties(result: Result): string {
  const { title, selection, inputs, options, now } = result;
  const values = inputs.map(({ name, value, format }) => `${name} = ${plainText(value, format, options) || 'EMPTY'}`);
  const about = [
    selection && `Selection: ${selection}`,
    values.length && `Inputs: ${values.join(', ')}`,
    changedNote(result),
  ];
  return [
    `${XML_HEAD}<cp:coreProperties xmlns:cp="${SCHEMAS}/package/2006/metadata/core-properties"`,
    ' xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/"',
    ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">',
    `<dc:title>${escaped(title)}</dc:title><dc:creator>Fanfold</dc:creator>`,
    `<dc:description>${escaped(about.filter(Boolean).join('\n'))}</dc:description>`,
    `<dcterms:created xsi:type="dcterms:W3CDTF">${timeText(now).slice(0, 19)}Z</dcterms:created></cp:coreProperties>`,
  ].join('');
}

function workbook({ names, headerRows }: Paging): string {
  const sheets = names.map((name, i) => `<sheet name="${escaped(name)}" sheetId="${i + 1}" r:id="rId${i + 1}"/>`);
  const titles = names.map(
    (name, i) =>
      `<definedName name="_xlnm.Print_Titles" localSheetId="${i}">${quotedSheet(name)}!$1:$${headerRows}</definedName>`,
  );
  return [
    `${XML_HEAD}<workbook ${MAIN_NAMESPACE} xmlns:r="${RELATIONSHIPS}"><bookViews><workbookView/></bookViews>`,
    `<sheets>${sheets.join('')}</sheets><definedNames>${titles.join('')}</definedNames></workbook>`,
  ].join('');
}

export function sheetPath(sheet: number): string {
  return `worksheets/sheet${sheet + 1}.xml`;
}

/** Every part but the sheets, by its path. */
export function describingParts(result: Result, paging: Paging, styles: string): Record<string, string> {
  const sheets = paging.names.map((_, sheet) => sheetPath(sheet));
  const override = (path: string, type: string): string =>
    `<Override PartName="/${path}" ContentType="application/vnd.openxmlformats-${type}+xml"/>`;
  return {
    '[Content_Types].xml': [
      `${XML_HEAD}<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
      '<Default Extension="xml" ContentType="application/xml"/>',
      override('xl/workbook.xml', 'officedocument.spreadsheetml.sheet.main'),
      override('xl/styles.xml', 'officedocument.spreadsheetml.styles'),
      ...sheets.map((path) => override(`xl/${path}`, 'officedocument.spreadsheetml.worksheet')),
      override('docProps/core.xml', 'package.core-properties'),
      '</Types>',
    ].join(''),
    '_rels/.rels': relationships([
      [`${RELATIONSHIPS}/officeDocument`, 'xl/workbook.xml'],
      [`${SCHEMAS}/package/2006/relationships/metadata/core-properties`, 'docProps/core.xml'],
    ]),
    'xl/workbook.xml': workbook(paging),
    'xl/_rels/workbook.xml.rels': relationships([
      ...sheets.map((path) => [`${RELATIONSHIPS}/worksheet`, path] as const),
      [`${RELATIONSHIPS}/styles`, 'styles.xml'],
    ]),
    'xl/styles.xml': styles,
    'docProps/core.xml': properties(result),
  };
}

/** `rows` are those under the header. */
export function sheetStart(grid: Grid, { headerRows }: Paging, sheet: number, rows: number): string {
  const [{ widths, table }, depth] = [grid, outlineDepth(grid)];
  const stubs = table.stubs ?? 0;
  const pane = `${stubs ? `xSplit="${stubs}" ` : ''}ySplit="${headerRows}" topLeftCell="${columnName(stubs)}${headerRows + 1}"`;
  const columns = widths.map(
    (width, i) => `<col min="${i + 1}" max="${i + 1}" width="${Math.min(MAX_WIDTH, width)}" customWidth="1"/>`,
  );
  return [
    `${XML_HEAD}<worksheet ${MAIN_NAMESPACE}><sheetPr><outlinePr summaryBelow="1"/><pageSetUpPr fitToPage="1"/></sheetPr>`,
    `<dimension ref="A1:${columnName(widths.length - 1)}${headerRows + rows}"/>`,
    `<sheetViews><sheetView${sheet ? '' : ' tabSelected="1"'} workbookViewId="0">`,
    `<pane ${pane} activePane="bottom${stubs ? 'Right' : 'Left'}" state="frozen"/></sheetView></sheetViews>`,
    `<sheetFormatPr defaultRowHeight="15"${depth ? ` outlineLevelRow="${depth}"` : ''}/>`,
    `<cols>${columns.join('')}</cols><sheetData>`,
  ].join('');
}

/** A table of records alone gets filter buttons. Sorting by them would shuffle totals in among the records. */
export function sheetEnd({ widths }: Grid, { title, options }: Result, filteredRows?: number): string {
  const isWide = widths.reduce((sum, width) => sum + width, 0) > UPRIGHT_WIDTH;
  // An ampersand starts a code there, and the whole may have 255 characters.
  const header = `&L${cut(oneLine(title), 120).replaceAll('&', '&&')}&R&P / &N`;
  return [
    '</sheetData>',
    filteredRows ? `<autoFilter ref="A1:${columnName(widths.length - 1)}${filteredRows + 1}"/>` : '',
    '<pageMargins left="0.6" right="0.6" top="0.8" bottom="0.6" header="0.4" footer="0.3"/>',
    `<pageSetup fitToWidth="${Math.ceil(widths.reduce((sum, width) => sum + width, 0) / (2 * UPRIGHT_WIDTH))}" fitToHeight="0" orientation="${options.orientation ?? (isWide ? 'landscape' : 'portrait')}"/>`,
    `<headerFooter><oddHeader>${escaped(header)}</oddHeader></headerFooter></worksheet>`,
  ].join('');
}
