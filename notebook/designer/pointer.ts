// Dragging: boxes, their edges, a rubber band, and new items from the palette.
import { type Band, type Box, type Item, type Spot } from './bands.ts';
import { newBox } from './contents.ts';
import { added, type Bands, moved, resized, withSelection } from './operations.ts';
import { type Preview, type Workbench } from './workbench.ts';

/** In pixels: less than this is a click, and this near to the canvas's edge it scrolls. */
const [SLACK, EDGE] = [4, 24];

function gridsIn(canvas: HTMLElement): HTMLElement[] {
  return [...canvas.querySelectorAll<HTMLElement>('.band-grid')];
}

function cellSize(canvas: HTMLElement): [across: number, down: number] {
  const style = getComputedStyle(canvas);
  return [parseFloat(style.getPropertyValue('--column')), parseFloat(style.getPropertyValue('--row'))];
}

/** Under a band's last line there is room for one more. */
export function spotAt(canvas: HTMLElement, { clientX, clientY }: MouseEvent): Spot {
  const grids = gridsIn(canvas);
  const grid = grids.findLast((each) => each.getBoundingClientRect().top <= clientY) ?? grids[0];
  const [{ left, top }, [across, down]] = [grid.getBoundingClientRect(), cellSize(canvas)];
  return {
    band: grid.dataset.band ?? '',
    line: Math.max(1, Math.min(Number(grid.dataset.lines) + 1, Math.floor((clientY - top) / down) + 1)),
    column: Math.max(1, Math.floor((clientX - left) / across) + 1),
  };
}

function scrollNear(canvas: HTMLElement, { clientX, clientY }: MouseEvent): void {
  const { left, right, top, bottom } = canvas.getBoundingClientRect();
  const pull = (at: number, from: number, to: number): number => (at > to - EDGE / 2 ? 12 : at < from + EDGE ? -12 : 0);
  if (clientY > top) canvas.scrollBy(pull(clientX, left, right), pull(clientY, top, bottom));
}

interface Drag {
  readonly preview: (event: PointerEvent) => Preview | undefined;
  readonly drop: (bands: Bands, event: PointerEvent) => unknown;
  readonly click?: () => unknown;
}

/** Follows the pointer until it is let go. Escape gives the drag up. */
function follow(bench: Workbench, canvas: HTMLElement, start: PointerEvent, { preview, drop, click }: Drag): void {
  const stop = new AbortController();
  const options = { signal: stop.signal, capture: true };
  let isDragging = false;
  const end = (): void => {
    stop.abort();
    bench.preview = undefined;
    bench.redraw();
  };
  const move = (event: PointerEvent): void => {
    isDragging ||= Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) >= SLACK;
    if (!isDragging) return;
    scrollNear(canvas, event);
    bench.preview = preview(event);
    bench.redraw();
  };
  const release = (event: PointerEvent): void => {
    const bands = isDragging ? preview(event)?.bands : undefined;
    end();
    if (bands) drop(bands, event);
    else if (!isDragging) click?.();
  };
  addEventListener('pointermove', move, options);
  addEventListener('pointerup', release, options);
  addEventListener('pointercancel', end, options);
  addEventListener('keydown', (event) => event.key === 'Escape' && (event.stopPropagation(), end()), options);
}

function checked(bench: Workbench, bands: Bands): Preview {
  return { bands, problem: bench.refusal(bands) };
}

function dragBox(bench: Workbench, canvas: HTMLElement, start: PointerEvent, band: Band, box: Box): void {
  const edge = (start.target as HTMLElement).dataset.edge as 'left' | 'right' | 'bottom' | undefined;
  const [from, at] = [spotAt(canvas, start), band.boxes.indexOf(box)];
  const isThis = (_: Box, { id }: Band, i: number): boolean => id === band.id && i === at;
  const spot = { band: band.id, line: box.line, column: box.column };
  const choose = (isChosen: typeof isThis): void => bench.select(withSelection(bench.bands, isChosen), spot);
  const toggle = (): void => choose((each, ...rest) => isThis(each, ...rest) !== Boolean(each.selected));
  const adds = start.shiftKey || start.ctrlKey || start.metaKey;
  if (!box.selected) void (adds ? toggle() : choose(isThis));
  if (start.button) return;
  const [across, down] = cellSize(canvas);
  const scrolled = canvas.scrollLeft;
  const copies = (event: PointerEvent): boolean => event.altKey || event.ctrlKey;
  follow(bench, canvas, start, {
    preview: (event) => {
      const columns = Math.round((event.clientX - start.clientX + canvas.scrollLeft - scrolled) / across);
      if (edge === 'bottom')
        return checked(bench, resized(bench.bands, edge, Math.round((event.clientY - start.clientY) / down)));
      const [shortest, left] = (['length', 'column'] as const).map((key) =>
        Math.min(...bench.selected.map((each) => each[key])),
      );
      if (edge === 'right') return checked(bench, resized(bench.bands, edge, Math.max(1 - shortest, columns)));
      if (edge) return checked(bench, resized(bench.bands, edge, Math.max(1 - left, Math.min(shortest - 1, columns))));
      const to = { ...spotAt(canvas, event), column: from.column + Math.max(1 - left, columns) };
      return checked(bench, moved(bench.bands, from, to, copies(event)));
    },
    drop: (bands, event) => bench.apply(edge ? 'resizing' : copies(event) ? 'copying' : 'moving', bands),
    click: () => box.selected && (adds ? toggle() : choose(isThis)),
  });
}

function dragFrame(bench: Workbench, canvas: HTMLElement, start: PointerEvent): void {
  const inCanvas = ({ clientX, clientY }: MouseEvent): [number, number] => {
    const { left, top } = (canvas.firstElementChild as Element).getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const [[x, y], spot] = [inCanvas(start), spotAt(canvas, start)];
  if (!start.shiftKey) bench.goTo(spot);
  if (start.button) return;
  follow(bench, canvas, start, {
    preview: (event) => {
      const [[toX, toY], [across, down]] = [inCanvas(event), cellSize(canvas)];
      const frame = new DOMRect(Math.min(x, toX), Math.min(y, toY), Math.abs(toX - x), Math.abs(toY - y));
      const corners = new Map(
        gridsIn(canvas).map((grid) => {
          const { left, top } = grid.getBoundingClientRect();
          return [grid.dataset.band, inCanvas({ clientX: left, clientY: top } as MouseEvent)];
        }),
      );
      const isTouched = (box: Box, { id }: Band): boolean => {
        const [left, top] = corners.get(id) ?? [0, 0];
        const [boxX, boxY] = [left + (box.column - 1) * across, top + (box.line - 1) * down];
        const isAcross = boxX < frame.right && boxX + box.length * across > frame.left;
        // A rule crosses every column, so a frame takes it only from end to end.
        const isTaken = box.item.rule === undefined ? isAcross : frame.width >= 0.8 * box.length * across && isAcross;
        return isTaken && boxY < frame.bottom && boxY + box.height * down > frame.top;
      };
      return { frame, bands: withSelection(bench.bands, (box, band) => Boolean(box.selected) || isTouched(box, band)) };
    },
    drop: (bands) => bench.select(bands),
  });
}

export function pointerDown(bench: Workbench, canvas: HTMLElement, event: PointerEvent): void {
  const target = event.target as HTMLElement;
  if (target === canvas || target.closest('button, input, .ruler') || !bench.bands.length) return;
  // This first ends any typing, which may change the bands.
  bench.focus();
  event.preventDefault();
  const band = bench.bands.find(({ id }) => id === target.closest<HTMLElement>('[data-band]')?.dataset.band);
  const { line, column } = target.closest<HTMLElement>('.box')?.dataset ?? {};
  const box = band?.boxes.findLast((each) => each.line === Number(line) && each.column === Number(column));
  if (band && box) dragBox(bench, canvas, event, band, box);
  else {
    dragFrame(bench, canvas, event);
    if (band && target.closest('.band-head') && !event.shiftKey) bench.goTo({ band: band.id, line: 1, column: 1 });
  }
}

/** Drags a new item from the palette. `take` gets the bands with the item in them. */
export function dragIn(
  bench: Workbench,
  canvas: HTMLElement,
  start: PointerEvent,
  item: Item,
  take: (bands: Bands) => unknown,
): void {
  if (start.button || !bench.bands.length) return;
  follow(bench, canvas, start, {
    preview: (event) => {
      const { left, right, top, bottom } = canvas.getBoundingClientRect();
      if (event.clientX < left || event.clientX > right || event.clientY < top || event.clientY > bottom)
        return undefined;
      const spot = spotAt(canvas, event);
      return checked(bench, added(bench.bands, spot.band, [newBox(bench, item, spot)]));
    },
    drop: take,
  });
}
