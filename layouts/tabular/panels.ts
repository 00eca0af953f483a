// A table too wide for a sheet is cut into panels, each with the control fields and some of the columns.
import { fault, grouped, type Options, type Path } from '../../core/index.ts';
import { capacity, FONT_SIZES } from '../pages/paper.ts';
import { type ColumnNeeds, GAP, type Grid, LEAST_WIDTH, widthOf } from '../standard/columns.ts';

export interface TabularNeeds {
  /** Those that every panel starts with. */
  readonly stubs: readonly ColumnNeeds[];
  /** The width of the totals' labels, which lie across the first `count` stubs. */
  readonly labels: { readonly width: number; readonly count: number };
  readonly figures: readonly ColumnNeeds[];
}

export interface Panel {
  /** The stubs, then its own columns. */
  readonly grid: Grid;
  /** The place of its first column among the figures. */
  readonly first: number;
}

/** The widths at which texts wrap, from the best to the last resort. */
const CAPS = [40, 24, 16, 12, 8];
const MOST_PADDING = 6;

function span(widths: readonly number[]): number {
  return widths.reduce((sum, width) => sum + width + GAP, 0);
}

function stubWidths({ stubs, labels }: TabularNeeds, cap: number): number[] {
  const widths = stubs.map((stub) => widthOf(stub, cap, cap === Infinity ? undefined : cap));
  const lacking = Math.min(labels.width, cap) + GAP - span(widths.slice(0, labels.count));
  if (labels.count && lacking > 0) widths[labels.count - 1] += lacking;
  return widths;
}

/** Where each panel starts, then the number of columns. */
function cuts(widths: readonly number[], room: number): number[] {
  const starts = [0];
  let used = 0;
  widths.forEach((width, i) => {
    if (used && used + width > room) [used, starts[starts.length]] = [0, i];
    used += width + GAP;
  });
  return [...starts, widths.length];
}

/** As few panels as fit, about equally full, so that the totals are not left alone on the last. */
function evenCuts(widths: readonly number[], room: number): number[] {
  const { length } = cuts(widths, room);
  let least = room;
  while (least > Math.max(...widths) && cuts(widths, least - 1).length === length) least--;
  const starts = cuts(widths, least);
  if (length > 2 && starts[length - 2] === widths.length - 1 && starts[length - 3] < widths.length - 3) {
    if (span(widths.slice(-2)) - GAP <= room) starts[length - 2]--;
  }
  return starts;
}

/** Columns of one width are easier to compare, so spare room goes to the narrowest first. */
function padded(widths: readonly number[], room: number): number[] {
  const atLeast = (least: number): number[] => widths.map((width) => Math.max(width, least));
  let least = Math.max(...widths) + MOST_PADDING;
  while (least && span(atLeast(least)) - GAP > room) least--;
  return atLeast(least);
}

function placed(needs: TabularNeeds, stubs: number[], figures: number[], room: number, least: number): Panel[] {
  const starts = evenCuts(figures, room - span(stubs));
  const parts = starts.slice(1).map((end, i) => figures.slice(starts[i], end));
  const even = (widths: number[]): number => span(stubs) + widths.length * (Math.max(...widths) + GAP) - GAP;
  // On paper the grid is stretched over the sheet, so evening the columns out must not make the type smaller.
  const width = Math.max(least, ...parts.map((widths) => Math.min(room, even(widths))));
  return parts.map((part, i) => {
    const own = padded(part, width - span(stubs));
    const skip = width + GAP - span(stubs) - span(own);
    const all = [...needs.stubs, ...needs.figures.slice(starts[i], starts[i + 1])];
    let x = 0;
    const columns = [...stubs, ...own].map((each, at) => {
      if (at === stubs.length) x += skip;
      x += each + GAP;
      return { ...all[at], x: x - each - GAP, width: each };
    });
    return { first: starts[i], grid: { columns, width } };
  });
}

/** All panels are equally wide, so they share one paper. */
export function panelsOf(needs: TabularNeeds, options: Options, optionsPath: Path): Panel[] {
  const { lineSize } = options;
  const rooms = lineSize
    ? [lineSize]
    : [
        capacity(options, false, FONT_SIZES.usual),
        capacity(options, false, FONT_SIZES.upright),
        ...[FONT_SIZES.usual, FONT_SIZES.upright, FONT_SIZES.small].map((size) => capacity(options, true, size)),
      ];
  const least = Math.min(LEAST_WIDTH, rooms[0]);
  const widthsAt = (cap: number): [stubs: number[], figures: number[]] => [
    stubWidths(needs, cap),
    needs.figures.map((column) => widthOf(column, cap, cap === Infinity ? undefined : cap)),
  ];
  for (const room of rooms) {
    for (const cap of [Infinity, ...CAPS.slice(0, room === rooms.at(-1) ? 2 : 1)]) {
      const [stubs, figures] = widthsAt(cap);
      if (span(stubs) + span(figures) - GAP <= room) return placed(needs, stubs, figures, room, least);
    }
  }
  const room = lineSize ?? capacity(options, true, FONT_SIZES.upright);
  const narrowest = ([stubs, figures]: ReturnType<typeof widthsAt>): number => span(stubs) + Math.max(...figures);
  const tries = CAPS.map(widthsAt);
  const chosen =
    tries.find((each) => span(each[0]) <= room / 2 && narrowest(each) <= room) ??
    tries.find((each) => narrowest(each) <= room);
  if (chosen) return placed(needs, ...chosen, room, least);
  if (!lineSize) return placed(needs, ...tries[2], 2 * narrowest(tries[2]), least);
  const message = `The control fields and one column of the table need ${grouped(narrowest(tries[tries.length - 1]))} characters, but lineSize is ${lineSize}. Raise or remove lineSize.`;
  throw fault('too-wide', message, { path: [...optionsPath, 'lineSize'] });
}
