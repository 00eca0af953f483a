import { type Box } from '../looks/painter.ts';
import { type Mark } from '../pages/picture.ts';
import { escaped, rounded } from './markup.ts';

/** Gives the CSS colour to paint for a `#rrggbb`. */
type Tint = (colour: string) => string;

function shape(mark: Mark, tint: Tint): string {
  const numbers = (values: Readonly<Record<string, number>>): string =>
    Object.entries(values)
      .map(([name, value]) => `${name}="${rounded(value)}"`)
      .join(' ');
  if (mark.mark === 'line') {
    const points = mark.points.map(([x, y]) => `${rounded(x)},${rounded(y)}`).join(' ');
    const stroke = `style="stroke:${escaped(tint(mark.stroke))}" ${numbers({ 'stroke-width': mark.thickness })}`;
    return `<polyline points="${points}" fill="none" stroke-linejoin="round" ${stroke}/>`;
  }
  const { x, y } = mark;
  const fill = `style="fill:${escaped(tint(mark.fill))}"`;
  if (mark.mark === 'rect') return `<rect ${numbers({ x, y, width: mark.width, height: mark.height })} ${fill}/>`;
  if (mark.mark === 'dot') return `<circle ${numbers({ cx: x, cy: y, r: mark.radius })} ${fill}/>`;
  const turn = mark.rotate ? ` transform="rotate(${rounded(mark.rotate)} ${rounded(x)} ${rounded(y)})"` : '';
  const type = `${numbers({ x, y, 'font-size': mark.size, 'font-weight': mark.bold ? 600 : 400 })} text-anchor="${mark.anchor}"`;
  return `<text ${type}${turn} ${fill}>${escaped(mark.text)}</text>`;
}

/** The content of a vector picture's `svg` element. */
export function marksMarkup(marks: readonly Mark[], tint: Tint = String): string {
  return marks.map((mark) => shape(mark, tint)).join('');
}

/** Boxes as SVG, in one path for each stretch of one colour. */
export function boxesMarkup(boxes: readonly Box[]): string {
  let markup = '';
  boxes.forEach((box, i) => {
    const [x, y, width, height] = [rounded(box.x), rounded(box.y), rounded(box.width), rounded(box.height)];
    if (box.colour !== boxes[i - 1]?.colour) markup += `<path fill="${escaped(box.colour)}" d="`;
    const half = `a${width / 2} ${height / 2} 0 0 0 `;
    markup += box.round
      ? `M${x} ${rounded(y + height / 2)}${half}${width} 0${half}${-width} 0`
      : `M${x} ${y}h${width}v${height}h${-width}z`;
    if (box.colour !== boxes[i + 1]?.colour) markup += '"/>';
  });
  return markup;
}
