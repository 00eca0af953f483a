import { type Mark } from '../pages/picture.ts';

/**
 * Each differs from every other in lightness, so they stay apart on a grey printer and for any kind of colour
 * blindness, and neighbours are far apart. The palest comes last.
 */
export const COLOURS = ['#1f5fa0', '#f2a52b', '#20243d', '#3fa08f', '#781f45', '#c3dff5'] as const;
export const [INK, FAINT, GRID, PAPER] = ['#1c2129', '#5c6673', '#d9dee5', '#ffffff'];

type Point = readonly [x: number, y: number];

export function line(points: readonly Point[], stroke: string, thickness: number): Mark {
  return { mark: 'line', points, stroke, thickness };
}

function isPale(series: number): boolean {
  return series === COLOURS.length - 1;
}

/** The palest would vanish as a thin line. */
export function strokeOf(series: number): string {
  return isPale(series) ? '#8fb8dc' : COLOURS[series];
}

export function box(series: number, x: number, y: number, width: number, height: number): Mark[] {
  const [right, bottom] = [x + width, y + height];
  const corners: Point[] = [
    [x, y],
    [right, y],
    [right, bottom],
    [x, bottom],
    [x, y],
  ];
  const fill: Mark = { mark: 'rect', x, y, width, height, fill: COLOURS[series] };
  return isPale(series) && width > 2 ? [fill, line(corners, strokeOf(series), 0.4)] : [fill];
}

/** Each line has points of its own shape, so that colour is not all that tells it. */
export function marker(series: number, x: number, y: number, radius: number): Mark[] {
  const colour = strokeOf(series);
  const outline = (corners: number, turn: number): Mark[] => {
    const points = Array.from({ length: corners + 2 }, (_, i): Point => {
      const angle = 2 * Math.PI * (i / corners + turn);
      return [x + 1.2 * radius * Math.sin(angle), y - 1.2 * radius * Math.cos(angle)];
    });
    return [line(points, colour, radius / 2)];
  };
  if (series === 0) return [{ mark: 'dot', x, y, radius, fill: colour }];
  if (series === 1)
    return [{ mark: 'rect', x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius, fill: colour }];
  if (series < 5) return series === 3 ? outline(4, 0) : outline(3, series === 2 ? 0 : 0.5);
  return [-radius, radius].map((dy) =>
    line(
      [
        [x - radius, y - dy],
        [x + radius, y + dy],
      ],
      colour,
      radius / 1.6,
    ),
  );
}
