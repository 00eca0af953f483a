import { ByteWriter } from '../cells/byte-writer.ts';
import { type Box } from '../looks/painter.ts';

/** How far a Bézier curve's control point lies along a quarter of a circle's tangent. */
const ARC = 0.5523;

/** A page's operators, with y running down from the top. */
export class Content extends ByteWriter {
  private readonly colours = new Map<string, string>();

  number(value: number): void {
    this.decimal(Math.round(100 * value), 2, false);
    this.byte(32);
  }

  point(x: number, y: number): void {
    this.number(x);
    this.number(y);
  }

  /** The operands for `#rrggbb`. */
  colour(colour: string): string {
    let operands = this.colours.get(colour);
    if (operands) return operands;
    operands = [1, 3, 5].map((at) => Number((parseInt(colour.slice(at, at + 2), 16) / 255).toFixed(3))).join(' ');
    this.colours.set(colour, operands);
    return operands;
  }

  box({ x, y, width, height, colour, round }: Box): void {
    this.text(this.colour(colour));
    this.text(' rg ');
    if (round) return this.ellipse(x + width / 2, y + height / 2, width / 2, height / 2);
    this.point(x, y);
    this.point(width, height);
    this.text('re f\n');
  }

  private ellipse(x: number, y: number, across: number, down: number): void {
    this.point(x + across, y);
    this.text('m ');
    for (let quarter = 0, [u, v] = [1, 0]; quarter < 4; quarter++, [u, v] = [-v, u]) {
      this.point(x + across * (u - ARC * v), y + down * (v + ARC * u));
      this.point(x + across * (ARC * u - v), y + down * (ARC * v + u));
      this.point(x - across * v, y + down * u);
      this.text('c ');
    }
    this.text('f\n');
  }
}
