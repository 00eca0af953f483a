// The small parts that say what a workbook holds and where.
import { otherZip } from './other-formats.ts';
import { isTrue, readXml, unescaped } from './xml.ts';
import { damaged, type Zip } from './zip.ts';

export interface Sheet {
  readonly name: string;
  readonly part: string;
  readonly visible: boolean;
}

/** A defined name or a table. */
export interface NamedRange {
  readonly name: string;
  /** Such as `Sales!$A$1:$F$9`. A defined name may hold any formula. */
  reference: string;
  /** The sheet of a table, or the one that a name is local to. */
  readonly sheet?: Sheet;
  readonly header?: boolean;
  readonly totalRows?: number;
}

/** `1900` counts a 29 February 1900 that never was; `1899` is the same without it. */
export type DateSystem = 1899 | 1900 | 1904;

export interface Workbook {
  readonly zip: Zip;
  /** Without chart sheets. */
  readonly sheets: readonly Sheet[];
  readonly ranges: readonly NamedRange[];
  readonly dateSystem: DateSystem;
  /** Its writer asks for every formula to be calculated on opening. */
  readonly uncalculated: boolean;
  readonly stringsPart?: string;
  readonly stylesPart?: string;
}

interface Relation {
  readonly id?: string;
  /** The last step of its address, which the strict and the usual form share. */
  readonly type: string;
  readonly part: string;
}

function relationsOf(zip: Zip, source: string): Relation[] {
  const listing = source.replace(/[^/]*$/, '_rels/$&.rels');
  const relations: Relation[] = [];
  if (!zip.has(listing)) return relations;
  readXml(zip, listing, {
    open(name, attributes) {
      if (name !== 'Relationship') return;
      const { Id: id, Type = '', Target } = attributes();
      const target = unescaped(Target).replaceAll('\\', '/');
      const steps = target.startsWith('/') ? [] : source.split('/').slice(0, -1);
      for (const step of target.split('/')) {
        if (step === '..') steps.pop();
        else if (step && step !== '.') steps.push(step);
      }
      relations.push({ id, type: Type.slice(Type.lastIndexOf('/') + 1), part: steps.join('/') });
    },
  });
  return relations;
}

function tablesOf(zip: Zip, sheet: Sheet): NamedRange[] {
  const tables: NamedRange[] = [];
  for (const { type, part } of relationsOf(zip, sheet.part)) {
    if (type !== 'table' || !zip.has(part)) continue;
    readXml(zip, part, {
      open(element, attributes) {
        if (element !== 'table') return;
        const { name, displayName = name, ref, headerRowCount, totalsRowCount } = attributes();
        if (!ref) return;
        const [header, totalRows] = [headerRowCount !== '0', Number(totalsRowCount) || 0];
        tables.push({ name: unescaped(displayName), reference: ref, sheet, header, totalRows });
      },
    });
  }
  return tables;
}

export function readWorkbook(zip: Zip): Workbook {
  const main = relationsOf(zip, '').find(({ type }) => type === 'officeDocument')?.part ?? 'xl/workbook.xml';
  if (!/\.xml$/i.test(main) || (!zip.has(main) && !zip.names.some((name) => name.startsWith('xl/worksheets/'))))
    throw otherZip(zip.file, zip.names);
  const relations = new Map(relationsOf(zip, main).map((relation) => [relation.id, relation]));
  const tabs: (Sheet | undefined)[] = [];
  const names: NamedRange[] = [];
  let root: string | undefined;
  let defined: NamedRange | undefined;
  let dateSystem: DateSystem = 1900;
  let uncalculated = false;
  readXml(zip, main, {
    open(element, attributes) {
      root ??= element;
      if (element === 'workbookPr') {
        const { date1904, dateCompatibility = '1' } = attributes();
        if (!isTrue(dateCompatibility)) dateSystem = 1899;
        else if (isTrue(date1904)) dateSystem = 1904;
      } else if (element === 'calcPr') uncalculated = isTrue(attributes().fullCalcOnLoad);
      else if (element === 'sheet') {
        const { name, state = 'visible', ...others } = attributes();
        const relation = relations.get(Object.entries(others).find(([key]) => key.endsWith(':id'))?.[1]);
        if (!relation && state === 'visible') throw damaged(zip.file, `sheet ${unescaped(name)} is missing`);
        const isGrid = relation?.type === 'worksheet';
        tabs.push(isGrid ? { name: unescaped(name), part: relation.part, visible: state === 'visible' } : undefined);
      } else if (element === 'definedName') {
        const { name, localSheetId, hidden } = attributes();
        defined = { name: unescaped(name), reference: '', sheet: tabs[Number(localSheetId)] };
        if (!isTrue(hidden) && !defined.name.startsWith('_xlnm.')) names.push(defined);
      }
    },
    text: (text) => void (defined && (defined.reference += text)),
    close: () => (defined = undefined),
    done: () => root !== undefined && root !== 'workbook',
  });
  if (root !== 'workbook') throw otherZip(zip.file, zip.names);
  const sheets = tabs.filter((sheet) => sheet !== undefined);
  const partOf = (wanted: string): string | undefined =>
    [...relations.values()].find(({ type }) => type === wanted)?.part ??
    [`xl/${wanted}.xml`].find((usual) => zip.has(usual));
  return {
    zip,
    sheets,
    ranges: [...sheets.flatMap((sheet) => tablesOf(zip, sheet)), ...names],
    dateSystem,
    uncalculated,
    stringsPart: partOf('sharedStrings'),
    stylesPart: partOf('styles'),
  };
}
