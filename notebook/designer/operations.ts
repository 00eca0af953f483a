// What the designer can do to bands. Each operation gives new bands, in which an untouched band is the same object.
import { type Band, type Box, linesNeeded, nameOf, type Place, selectedIn, type Spot } from './bands.ts';

export type Bands = readonly Band[];
export type Alignment = 'left' | 'right' | 'center' | 'top' | 'spread';

const MOST_LINES = 1000;

function withBoxes(band: Band, boxes: readonly Box[], lines = band.lines): Band {
  return { ...band, boxes, lines: Math.max(lines, linesNeeded(boxes)) };
}

function inBand(bands: Bands, id: string, change: (band: Band) => Band): Bands {
  return bands.map((band) => (band.id === id ? change(band) : band));
}

export function endOf({ column, length }: Box): number {
  return column + length;
}

function sharesLine(a: Box, b: Box): boolean {
  return a.line < b.line + b.height && b.line < a.line + a.height;
}

function overlaps(a: Box, b: Box): boolean {
  return sharesLine(a, b) && a.column < endOf(b) && b.column < endOf(a);
}

function extent(boxes: readonly Box[]): { left: number; right: number; top: number } {
  return {
    left: Math.min(...boxes.map(({ column }) => column)),
    right: Math.max(...boxes.map(endOf)),
    top: Math.min(...boxes.map(({ line }) => line)),
  };
}

export function withSelection(bands: Bands, isChosen: (box: Box, band: Band, index: number) => boolean): Bands {
  return bands.map((band) => ({
    ...band,
    boxes: band.boxes.map((box, index) => ({ ...box, selected: isChosen(box, band, index) })),
  }));
}

/** Why `after` cannot be, if it cannot. A fault that was there already does not stand in the way of mending it. */
export function refusal(before: Bands, after: Bands, lineSize = 100_000): string | undefined {
  for (const { id, label, boxes, lines } of after) {
    const old = before.find((band) => band.id === id)?.boxes ?? [];
    const isNew = (box: Box): boolean =>
      !old.some((each) =>
        (['line', 'column', 'length', 'height', 'origin'] as const).every((key) => each[key] === box[key]),
      );
    if (lines > MOST_LINES) return 'An element has at most 1,000 lines.';
    for (const box of boxes.filter(isNew).sort((a, b) => Number(b.selected ?? 0) - Number(a.selected ?? 0))) {
      const name = nameOf(box).replace(/^(a|the|an) /, (word) => word[0].toUpperCase() + word.slice(1));
      const wasOver = old.some((each) => each.origin === box.origin && endOf(each) >= endOf(box));
      if (box.length < 1 || box.height < 1) return `${name} cannot be any smaller.`;
      if (box.column < 1) return `${name} would pass the left margin.`;
      if (box.line < 1) return `${name} would pass the top of ${label}.`;
      if (endOf(box) - 1 > lineSize && !wasOver)
        return `${name} would pass the right margin: a line has ${lineSize} characters.`;
      const was = (each: Box): Box | undefined => old.find(({ origin }) => origin === each.origin);
      const clash = boxes.find((other) => {
        const [a, b] = [was(box), was(other)];
        return other !== box && overlaps(box, other) && !(a && b && overlaps(a, b));
      });
      if (clash) return `${name} would overlap ${nameOf(clash)} on line ${Math.max(box.line, clash.line)} of ${label}.`;
    }
  }
  return undefined;
}

export function changed(bands: Bands, change: (box: Box, band: Band) => Box): Bands {
  return bands.map((band) =>
    band.boxes.some(({ selected }) => selected)
      ? withBoxes(
          band,
          band.boxes.map((box) => (box.selected ? change(box, band) : box)),
        )
      : band,
  );
}

export function removed(bands: Bands): Bands {
  return bands.map((band) =>
    withBoxes(
      band,
      band.boxes.filter(({ selected }) => !selected),
    ),
  );
}

/** Adds boxes, which become the selection. */
export function added(bands: Bands, id: string, boxes: readonly Box[]): Bands {
  const fresh = boxes.map((box) => ({ ...box, origin: undefined, selected: true }));
  return inBand(
    withSelection(bands, () => false),
    id,
    (band) => withBoxes(band, [...band.boxes, ...fresh]),
  );
}

function shifted(box: Box, lines: number, columns: number): Box {
  return { ...box, line: box.line + lines, column: box.column + columns };
}

/** Moves or copies the selection by as much as `to` is from `from`. One that spans bands stays in each of them. */
export function moved(bands: Bands, from: Spot, to: Spot, copies = false): Bands {
  const owners = bands.filter(({ boxes }) => boxes.some(({ selected }) => selected));
  const leaves = owners.length === 1 && owners[0].id !== to.band;
  const lines = leaves || from.band === to.band ? to.line - from.line : 0;
  const step = (box: Box): Box => shifted(box, lines, to.column - from.column);
  if (leaves) {
    const boxes = selectedIn(bands).map(step);
    const above = Math.max(0, 1 - extent(boxes).top);
    return added(
      copies ? bands : removed(bands),
      to.band,
      boxes.map((box) => shifted(box, above, 0)),
    );
  }
  if (!copies) return changed(bands, step);
  return bands.map((band) =>
    withBoxes(
      band,
      band.boxes.flatMap((box) =>
        box.selected
          ? [
              { ...box, selected: false },
              { ...step(box), origin: undefined },
            ]
          : box,
      ),
    ),
  );
}

/** One step by keyboard. Past a band's first or last line, the selection goes into the next band. */
export function nudged(bands: Bands, lines: number, columns: number): Bands {
  const owners = bands.filter(({ boxes }) => boxes.some(({ selected }) => selected));
  const [band, boxes] = [owners[0], selectedIn(bands)];
  const [{ top }, bottom] = [extent(boxes), linesNeeded(boxes)];
  const next = owners.length === 1 ? (bands[bands.indexOf(band) + lines] as Band | undefined) : undefined;
  const from = { band: band.id, line: top, column: 1 };
  if (next && lines < 0 && top === 1)
    return moved(bands, from, { ...from, band: next.id, line: Math.max(1, next.lines - (bottom - top)) });
  if (next && lines > 0 && bottom >= band.lines) return moved(bands, from, { ...from, band: next.id, line: 1 });
  return changed(bands, (box) => shifted(box, lines, columns));
}

function withLength(box: Box, length: number): Box {
  return length === box.length ? box : { ...box, length, item: { ...box.item, length: String(length) } };
}

export function resized(bands: Bands, edge: 'left' | 'right' | 'bottom', by: number): Bands {
  return changed(bands, (box) => {
    if (edge === 'right') return withLength(box, box.length + by);
    if (edge === 'left') return withLength(shifted(box, 0, by), box.length - by);
    const height = box.height + by;
    return box.item.logo === undefined || !by ? box : { ...box, height, item: { ...box.item, height: String(height) } };
  });
}

/** Several boxes align with one another, and one alone with the page. */
export function aligned(bands: Bands, how: Alignment, width: number): Bands {
  const boxes = selectedIn(bands);
  const { left, right } = boxes.length > 1 ? extent(boxes) : { left: 1, right: width + 1 };
  const inOrder = boxes.toSorted((a, b) => a.column - b.column);
  const lengths = (some: readonly Box[]): number => some.reduce((sum, { length }) => sum + length, 0);
  return changed(bands, (box, band) => {
    if (how === 'top') return { ...box, line: extent(selectedIn([band])).top };
    if (how === 'left') return { ...box, column: left };
    if (how === 'right') return { ...box, column: right - box.length };
    if (how === 'center') return { ...box, column: Math.floor((left + right - box.length) / 2) };
    const [at, gap] = [inOrder.indexOf(box), (right - left - lengths(boxes)) / Math.max(1, boxes.length - 1)];
    return { ...box, column: left + lengths(inOrder.slice(0, at)) + Math.round(at * gap) };
  });
}

/** Centres the selection as a whole: on the page, or between what stands on either side of it. */
export function centred(bands: Bands, width: number, between: boolean): Bands {
  const boxes = selectedIn(bands);
  const { left, right } = extent(boxes);
  const beside = bands.flatMap((band) =>
    band.boxes.filter((box) => between && !box.selected && selectedIn([band]).some((each) => sharesLine(each, box))),
  );
  const from = Math.max(1, ...beside.map(endOf).filter((end) => end <= left));
  const to = Math.min(
    Math.max(right, width + 1),
    ...beside.map(({ column }) => column).filter((column) => column >= right),
  );
  return changed(bands, (box) => shifted(box, 0, Math.floor((from + to - left - right) / 2)));
}

/** The characters from a place up to the next box, or to the end of the line. */
export function roomAt({ boxes }: Band, { line, column }: Place, end: number): number {
  const inWay = boxes.filter((box) => line >= box.line && line < box.line + box.height && endOf(box) > column);
  return Math.max(0, Math.min(end + 1, ...inWay.map((box) => box.column)) - column);
}

/** Puts boxes at a spot, or at the first free place after it: further right, or else on a later line. */
export function pasted(bands: Bands, { band: id, line, column }: Spot, boxes: readonly Box[], width: number): Bands {
  const taken = bands.find((band) => band.id === id)?.boxes ?? [];
  const { left, right, top } = extent(boxes);
  const last = Math.max(1, width + 1 - (right - left));
  for (let row = line; ; row++) {
    const after = taken.filter((box) => box.line <= row && row < box.line + box.height).map((box) => endOf(box) + 1);
    const starts = [
      Math.min(column, last),
      ...after.filter((start) => row === line && start > column && start <= last),
    ];
    for (const start of starts.sort((a, b) => a - b)) {
      const placed = boxes.map((box) => shifted(box, row - top, start - left));
      if (!placed.some((box) => taken.some((other) => overlaps(box, other)))) return added(bands, id, placed);
    }
  }
}

/** Makes an empty line, which gets the number `line`. */
export function withLine(bands: Bands, id: string, line: number): Bands {
  return inBand(bands, id, (band) =>
    withBoxes(
      band,
      band.boxes.map((box) => (box.line >= line ? shifted(box, 1, 0) : box)),
      band.lines + 1,
    ),
  );
}

function closedUp(band: Band, boxes: readonly Box[], line: number): Band {
  return withBoxes(
    band,
    boxes.map((box) => (box.line > line ? shifted(box, -1, 0) : box)),
    band.lines - 1,
  );
}

export function withoutLine(bands: Bands, { band: id, line }: Spot): Bands {
  return inBand(bands, id, (band) =>
    closedUp(
      band,
      band.boxes.filter((box) => box.line !== line),
      line,
    ),
  );
}

/** Swaps a line with the one above or below it. */
export function lineMoved(bands: Bands, { band: id, line }: Spot, step: -1 | 1): Bands {
  const by = (box: Box): number => (box.line === line ? step : box.line === line + step ? -step : 0);
  return inBand(bands, id, (band) =>
    withBoxes(
      band,
      band.boxes.map((box) => shifted(box, by(box), 0)),
    ),
  );
}

/** What stands at the spot and to its right goes to a new line below, in the same columns. */
export function split(bands: Bands, { band: id, line, column }: Spot): Bands {
  return inBand(withLine(bands, id, line + 1), id, (band) =>
    withBoxes(
      band,
      band.boxes.map((box) => (box.line === line && endOf(box) > column ? shifted(box, 1, 0) : box)),
    ),
  );
}

/** Takes the next line up: in its own columns if they are free, and otherwise after this line's last item. */
export function joined(bands: Bands, { band: id, line }: Spot): Bands {
  return inBand(bands, id, (band) => {
    if (line >= band.lines) return band;
    const [upper, lower] = [line, line + 1].map((each) => band.boxes.filter((box) => box.line === each));
    const clashes = lower.some((box) => upper.some((other) => overlaps(shifted(box, -1, 0), other)));
    const by = clashes ? extent(upper).right + 1 - extent(lower).left : 0;
    return closedUp(
      band,
      band.boxes.map((box) => (lower.includes(box) ? shifted(box, 0, by) : box)),
      line,
    );
  });
}
