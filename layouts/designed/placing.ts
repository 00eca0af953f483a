// Gives the designed items their columns. The list comes first, since the other elements line up with it.
import {
  type Claim,
  claimOf,
  type DesignElement,
  type DesignItem,
  type Diagnostic,
  type Extent,
  isForward,
  overlapErrors,
  placeItems,
  type Result,
  type ResultField,
  widthErrors,
} from '../../core/index.ts';
import { totalContent } from '../cells/printer.ts';
import { widestLine } from '../cells/wrap.ts';
import { type Folio } from '../pages/layout.ts';
import { type Column } from '../standard/columns.ts';
import { FUNCTION_WORDS, keyTexts } from '../standard/labels.ts';
import { type Keys } from './compose.ts';
import { type Printing, printingOf, valueOf } from './printing.ts';

export interface MeasuredItem {
  readonly item: DesignItem;
  readonly printing: Printing;
}

export type PlacedItem = MeasuredItem & Extent;

export interface Measured<T = MeasuredItem> {
  readonly element: DesignElement;
  readonly items: readonly T[];
}

export interface Placed extends Measured<PlacedItem> {
  readonly end: number;
  readonly faults: readonly Diagnostic[];
}

/** The keys of the group that each printing of an element is in. */
function keysOf({ kind, level }: DesignElement, result: Result): Keys {
  return () => {
    const own = isForward(kind) ? result.design?.carried?.level : (level ?? result.levels.at(-1)?.level);
    const { control, starts } = result.levels.find((each) => each.level === own) ?? {};
    if (!control || !starts) return undefined;
    const { texts, codes } = keyTexts(control, result);
    if (!isForward(kind)) return { control, printed: { texts, codes } };
    const entries = result.summary ? result.levels.at(-1)?.starts.subarray(0, -1) : undefined;
    let group = 0;
    const groupAt = (_: number, entry: number): number => {
      while (starts[group + 1] <= (entries?.[entry] ?? entry)) group++;
      return codes[group];
    };
    return { control, printed: { texts, codes: new Int32Array(entries?.length ?? result.count).map(groupAt) } };
  };
}

export function measured(element: DesignElement, result: Result, folio: Folio): Measured {
  const { kind, items = [] } = element;
  const setting = { result, folio, kind, items, keys: keysOf(element, result) };
  return { element, items: items.map((item) => ({ item, printing: printingOf(item, setting) })) };
}

function placed(
  { element, items }: Measured,
  claims: readonly Claim[],
  edge: number,
  spreads: boolean,
  { options }: Result,
): Placed {
  const placing = placeItems(claims, edge, spreads);
  const written = items.map(({ item }) => item);
  return {
    element,
    items: items.map((each, i) => ({ ...each, ...placing.extents[i] })),
    end: placing.extents.reduce((most, { x, width }) => Math.max(most, x + width), 0),
    faults: [...overlapErrors(written, placing), ...widthErrors(written, placing, options)],
  };
}

/** The width that a field's heading and totals need of its column, where they have no length of their own. */
function neededUnder(item: DesignItem, others: readonly Measured[], result: Result): number {
  const value = valueOf(item);
  if (!value) return 0;
  const { field, function: name } = value;
  const isDesigned = (kind: string, level?: unknown): boolean =>
    others.some(({ element }) => element.kind === kind && element.level === level);
  const designed = others
    .flatMap(({ items }) => items)
    .filter(({ item: other }) => {
      const own = other.headed ?? valueOf(other);
      return (
        !other.spec.length &&
        own?.field.name === field.name &&
        (other.headed ?? (own.function && (!name || own.function === name)))
      );
    });
  const totals = [...result.levels, ...(result.grand ? [result.grand] : [])]
    .flatMap(({ level, functions }) => (isDesigned('footers', level) ? [] : functions))
    .filter((each) => each.field.name === field.name && (!result.summary || each.name === name));
  return Math.max(
    isDesigned('header') || result.type === 'vertical'
      ? 0
      : widestLine(`${field.heading}\n${name ? FUNCTION_WORDS[name] : ''}`),
    ...designed.map(({ printing }) => printing.widths[0]),
    ...totals.map((each) =>
      Math.min(40, totalContent({ ...each, field: { ...each.field, mask: field.mask } }, result).width),
    ),
  );
}

export function placeList(
  list: Measured,
  others: readonly Measured[],
  edge: number,
  spreads: boolean,
  result: Result,
): Placed {
  const columned = new Set(
    list.items.flatMap(({ item: { spec, line } }) =>
      spec.field && spec.style !== 'aside' && !spec.optional ? line : [],
    ),
  );
  const claims = list.items.map((each) => {
    const {
      item,
      printing: {
        widths: [natural, firm, least],
      },
    } = each;
    // A remark on a line of its own wraps at the report's width, and does not widen it.
    if (!columned.has(item.line)) return claimOf(item, [spreads ? natural : firm, firm, least], true);
    const wanted = item.spec.length || item.spec.align === 'zeros' ? 0 : neededUnder(item, others, result);
    const claim = claimOf(item, [Math.max(natural, wanted), firm, least], true);
    // A list that has been placed once keeps its widths.
    const { width } = each as Partial<PlacedItem>;
    return width && !claim.fills ? { ...claim, widths: [width, width, width] as const } : claim;
  });
  return placed(list, claims, edge, spreads, result);
}

export function holds({ fields = [] }: Column, { name }: ResultField): boolean {
  return fields.some((field) => field.name === name && !('subscripts' in field));
}

/** The list's column of a heading or a total. */
function columnOf(item: DesignItem, columns: readonly Column[]): Column | undefined {
  const value = item.headed ?? valueOf(item);
  if (!value || !(item.headed ?? value.function)) return undefined;
  const own = columns.filter((column) => holds(column, value.field));
  return own.find(({ total }) => total === value.function) ?? own.at(0);
}

/** A heading or a total without a place of its own stands in line with its field. */
export function placeUnder(
  own: Measured,
  columns: readonly Column[],
  edge: number,
  spreads: boolean,
  result: Result,
): Placed {
  const lined = /^(headers?|footers|.*Forward)$/.test(own.element.kind);
  const ends = new Map<number, number>();
  const claims = own.items.map(({ item, printing }): Claim => {
    const { spec, line } = item;
    const [claim, column, start] = [
      claimOf(item, printing.widths, false),
      lined ? columnOf(item, columns) : undefined,
      ends.get(line) ?? 0,
    ];
    const width = spec.length ?? column?.width ?? 0;
    const x = column && column.x + (printing.align === 'right' ? column.width - width : 0);
    const fits = x !== undefined && (claim.column === undefined ? x >= start : claim.column === x);
    ends.set(
      line,
      (fits
        ? x + width
        : (claim.column ?? start) + (spec.length ?? Math.min(claim.widths[0], Math.max(12, printing.unbroken)))) + 1,
    );
    if (!fits) return claim;
    return { ...claim, column: x, floats: undefined, widths: [width, width, spec.length ?? 1] };
  });
  return placed(own, claims, edge, spreads, result);
}
