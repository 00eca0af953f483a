import { type Diagnostic, error } from '../diagnostics/diagnostic.ts';
import { grouped, quoted } from '../diagnostics/wording.ts';
import { type Options } from '../document/schema.ts';
import { linesOfItem, type WrittenItem } from './elements.ts';
import { type Claim, type Extent, type Placing } from './place.ts';
import { type ItemSpec } from './schema.ts';

/** What an item asks of its line, given the widths of what it prints. */
export function claimOf({ spec, line }: WrittenItem, widths: Claim['widths'], inList: boolean): Claim {
  const { column, length, align, rule } = spec;
  const floats = !inList && column === undefined && (align === 'right' || align === 'center') ? align : undefined;
  return {
    line,
    lines: linesOfItem(spec),
    column: column && column - 1,
    gap: inList && spec.field ? 2 : 1,
    widths: length ? [length, length, length] : widths,
    floats,
    fills: Boolean(rule) && !length,
  };
}

function nameOf({ text, field, function: applied, heading, rule }: ItemSpec): string {
  if (field) return applied ? `${applied}(${field})` : field;
  return text === undefined
    ? heading
      ? `the heading of ${heading}`
      : rule
        ? 'the rule'
        : 'the logo'
    : `the text ${quoted(text)}`;
}

function columns({ x, width }: Extent): string {
  return width > 1 ? `columns ${grouped(x + 1)} to ${grouped(x + width)}` : `column ${grouped(x + 1)}`;
}

export function overlapErrors(items: readonly WrittenItem[], { extents, overlaps }: Placing): Diagnostic[] {
  return [...new Map(overlaps)].map(([later, earlier]) => {
    const [{ spec, path, line }, { x, width }] = [items[later], extents[earlier]];
    const message = `On line ${Math.max(line, items[earlier].line)}, ${nameOf(spec)} (${columns(extents[later])}) overlaps ${nameOf(items[earlier].spec)} (${columns(extents[earlier])}). Move or shorten one of them.`;
    return spec.column
      ? error('overlap', message, { path: [...path, 'column'], fix: String(x + width + 2) })
      : error('overlap', message, { path });
  });
}

/** The fault of an element whose items go beyond a fixed line size. */
export function widthErrors(
  items: readonly WrittenItem[],
  { extents }: Placing,
  { lineSize, tooWide = 'refuse' }: Options,
): Diagnostic[] {
  const ends = extents.map(({ x, width }) => x + width);
  const end = ends.reduce((a, b) => Math.max(a, b), 0);
  if (!lineSize || tooWide !== 'refuse' || end <= lineSize) return [];
  const { spec, path, line } = items[ends.indexOf(end)];
  const message = `Line ${line} is ${grouped(end)} characters wide, up to the end of ${nameOf(spec)}, but lineSize is ${lineSize}. Move or shorten its items, put some on a further line, or raise lineSize.`;
  return [error('too-wide', message, { path })];
}
