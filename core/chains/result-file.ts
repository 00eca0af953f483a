import { type DataFile, type Field } from '../columns/catalog.ts';
import { inLists, type Values } from '../columns/occurrences.ts';
import { arrowTable, type Column, store } from '../columns/store.ts';
import { extremes, magnitude } from '../columns/vector.ts';
import { type Result, type TableColumn, tableOf } from '../engine/result.ts';
import { compileMask } from '../masks/mask.ts';
import { numberPicture, widened } from '../masks/number-mask.ts';
import { MaskProblem } from '../masks/tokens.ts';
import { type Plan, type Slot } from '../planning/plan.ts';
import { floatDecimal, pow10, rescale } from '../values/decimal.ts';
import { decimalsOf } from '../values/format.ts';

/** The digits before the point that the largest value needs, once it is rounded to some decimals. */
function digitsNeeded({ vector, format }: Values, decimals: number): number {
  if (vector.kind === 'text') return 0;
  const { least = 0, most = 0 } = extremes(vector) ?? {};
  const largest =
    format.type === 'F'
      ? floatDecimal(Math.max(-Number(least), Number(most)))
      : { units: magnitude(vector), scale: decimalsOf(format) };
  return String(rescale(largest, decimals, true) / pow10(decimals)).replace(/^0/, '').length;
}

/** A mask grows for a total. The reader takes the total for a plain field, so it gets the mask as it has grown. */
export function grownMask(mask: string, column: Values): string | undefined {
  if (compileMask(mask, column.format).decimals === undefined) return undefined;
  const typed = numberPicture(mask);
  const grown = widened(typed, digitsNeeded(column, typed.decimals));
  const added = grown.whole
    .slice(0, grown.whole.length - typed.whole.length)
    .map(({ text, quoted }) => (quoted ? `'${text.replaceAll("'", "''")}'` : text))
    .join('');
  for (let at = 0; at < mask.length; at++) {
    const candidate = mask.slice(0, at) + added + mask.slice(at);
    try {
      if (JSON.stringify(numberPicture(candidate)) === JSON.stringify(grown)) return candidate;
    } catch (thrown) {
      if (!(thrown instanceof MaskProblem)) throw thrown;
    }
  }
  return undefined;
}

function maskOf(column: TableColumn): string | undefined {
  const { role, field } = column;
  if (field.mask === undefined || role === 'part' || role === 'CNT' || role === 'NCNT') return undefined;
  return /SUM|TOT|AVG/.test(role ?? '') ? grownMask(field.mask, column) : field.mask;
}

/** A field without a heading of its own goes by its new name. A sum is what its heading says; a count is not. */
function headingOf({ field: { name, heading }, role }: TableColumn): string | undefined {
  if (heading === name) return undefined;
  return role === undefined || role === 'part' || role === 'SUM' ? heading : `${heading} ${role}`;
}

function fieldOf(column: TableColumn, name: string, slot?: Slot): Field {
  const { format, offsets, role, vector } = column;
  const own = role === undefined ? slot : undefined;
  const isBlank = (): boolean => vector.kind === 'text' && vector.dictionary.size === 1;
  const isUnknown = slot?.origin === 'unknown' && role !== 'CNT' && role !== 'NCNT' && isBlank();
  const isFlattened = (offsets?.length ?? 0) < (own?.dimensions ?? 0) || !offsets;
  return {
    name,
    format,
    // A total's digits follow the data, as those of an inferred field do.
    origin: isUnknown ? 'unknown' : own?.origin === 'declared' ? 'declared' : 'inferred',
    textBecause: own?.textBecause,
    dimensions: offsets?.length,
    groups: isFlattened ? own?.groups?.map((group) => ({ ...group, periodic: false })) : own?.groups,
    description: own?.description,
    heading: headingOf(column),
    mask: maskOf(column),
  };
}

function groupsOf(fields: readonly Field[]): DataFile['groups'] {
  const groups = new Map<string, { name: string; periodic: boolean; members: string[] }>();
  for (const field of fields) {
    for (const { name, periodic } of field.groups ?? []) {
      const group = groups.get(name) ?? { name, periodic, members: [] };
      groups.set(name, group);
      group.members.push(field.name);
    }
  }
  return [...groups.values()];
}

/** A transaction's result as a file: its records, its summary or its tabular cells. */
export function resultFile(plan: Plan, result: Result): DataFile {
  const { columns, length } = tableOf(result);
  const slots = new Map(plan.fields.map(({ output, slot }) => [output.name, slot]));
  const entries = new Map<string, { column: TableColumn; field: Field; stored?: Column }>();
  // Only a layout knows the page numbers.
  for (const column of columns.filter(({ field }) => !field.page)) {
    let { name } = column;
    for (let n = 2; entries.has(name); n++) name = `${column.name}_${n}`;
    entries.set(name, { column, field: fieldOf(column, name, slots.get(column.field.name)) });
  }
  return {
    names: [...entries.keys()],
    groups: groupsOf([...entries.values()].map(({ field }) => field)),
    detected: {},
    allowance: plan.allowance,
    read(names) {
      const wanted = names.flatMap((name) => entries.get(name) ?? []);
      const stored = wanted.map((entry) => {
        const { vector, format, offsets } = entry.column;
        return (entry.stored ??= inLists(store(vector, format), offsets));
      });
      const fields = wanted.map(({ field }) => field);
      return Promise.resolve({ table: arrowTable(names, stored, length), fields, warnings: [] });
    },
  };
}
