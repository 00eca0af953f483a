import { type DesignValue, type Result } from '../../core/index.ts';
import { fixedContent } from '../cells/cell.ts';
import { type Element } from '../pages/layout.ts';
import { type SpreadField } from '../standard/across.ts';
import { type Column } from '../standard/columns.ts';
import { oneLine } from '../standard/labels.ts';
import { type Sheet } from '../standard/sheet.ts';
import { type Figure, figureLines } from './figure-lines.ts';
import { printableOf, sparseContent } from './values.ts';

function isOf({ field }: DesignValue, { name, subscripts }: SpreadField): boolean {
  return name === field.name && !subscripts;
}

/** The standard lines that take running sums from one page to the next, each sum under its column. */
export function standardForward(sheet: Sheet, result: Result): { broughtForward: Element; carriedForward: Element } {
  const { columns } = sheet.grid;
  const isAlone = (column: Column): boolean =>
    column.fields?.length === 1 &&
    columns.every((each) => each === column || each.x >= column.x + column.width || column.x >= each.x + each.width);
  const figures = (result.design?.carried?.sums ?? []).flatMap((sum) => {
    const under = columns.find(
      ({ fields = [], total }) =>
        total === (result.summary ? 'SUM' : undefined) && fields.some((field) => isOf(sum, field)),
    );
    // Of a report that is continued on further sheets, each carries its own columns.
    const isHere = [...result.levels, result.grand].some((level) =>
      level?.functions.some(({ field }) => isOf(sum, field)),
    );
    if (!under && !isHere && sum.listed && result.design?.spec.footers === undefined) return [];
    const { mask, decimals } = under?.fields?.find((field) => isOf(sum, field)) ?? sum.field;
    const content = sparseContent(printableOf({ ...sum, field: { ...sum.field, mask, decimals } }, {}, result), result);
    const asItem: Figure['content']['asItem'] = (spelling) => ({
      ...spelling.field(sum.field),
      function: 'SUM',
      mask: mask === sum.listed?.mask ? undefined : mask,
    });
    return {
      content: { ...content, asItem },
      under,
      numeric: true,
      name: under && isAlone(under) ? '' : `: ${oneLine(sum.field.heading) || sum.field.name}`,
    };
  });
  const lines = (label: string): Element =>
    [...new Set(figures.map(({ name }) => name))].sort().flatMap((name) => {
      const own = figures.filter((each) => each.name === name);
      return figureLines(sheet, fixedContent(label + name), own, 'subtotal', [sheet.shade('subtotal-shade')]);
    });
  return {
    broughtForward: lines('Brought forward'),
    carriedForward: figures.length ? [sheet.rule('rule'), ...lines('Carried forward')] : [],
  };
}
