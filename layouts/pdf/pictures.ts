import { type PictureFrame } from '../looks/painter.ts';
import { type Mark } from '../pages/picture.ts';
import { type Content } from './content.ts';
import { type Fonts } from './fonts.ts';
import { type EmbeddedImage } from './images.ts';

/** For each of Exif's orientations, the matrix that puts an image in the unit square, with y running down. */
const ORIENTATIONS = [
  '1 0 0 -1 0 1',
  '-1 0 0 -1 1 1',
  '-1 0 0 1 1 0',
  '1 0 0 1 0 0',
  '0 1 -1 0 1 0',
  '0 1 1 0 0 0',
  '0 -1 1 0 0 1',
  '0 -1 -1 0 1 1',
];
const ANCHORS = { start: 0, middle: 0.5, end: 1 };

export function drawImage(frame: PictureFrame, { name, orientation, turnedRatio }: EmbeddedImage, out: Content): void {
  const width = turnedRatio ? Math.min(frame.width, frame.height * turnedRatio) : frame.width;
  const height = turnedRatio ? width / turnedRatio : frame.height;
  out.text('q ');
  out.point(width, 0);
  out.point(0, height);
  out.point(frame.x + (frame.width - width) / 2, frame.y + (frame.height - height) / 2);
  out.text(`cm ${ORIENTATIONS[orientation - 1]} cm /${name} Do Q\n`);
}

function drawText(mark: Extract<Mark, { mark: 'text' }>, fonts: Fonts, out: Content): void {
  const [run] = fonts.line([{ text: mark.text, weight: mark.bold ? 'bold' : 'regular' }]);
  if (!run?.length) return;
  const angle = ((mark.rotate ?? 0) * Math.PI) / 180;
  const [cos, sin, back] = [Math.cos(angle), Math.sin(angle), ANCHORS[mark.anchor] * run.width * mark.size];
  out.text(`BT ${fonts.select(run.font, mark.size)} ${out.colour(mark.fill)} rg `);
  out.text(`${[cos, sin, sin, -cos].map((value) => Number(value.toFixed(4))).join(' ')} `);
  out.point(mark.x - back * cos, mark.y - back * sin);
  out.text('Tm');
  out.show(run);
  out.text('ET\n');
}

export function drawMarks({ x, y }: PictureFrame, marks: readonly Mark[], fonts: Fonts, out: Content): void {
  out.text('q 1 j 1 0 0 1 ');
  out.point(x, y);
  out.text('cm\n');
  for (const mark of marks) {
    if (mark.mark === 'text') drawText(mark, fonts, out);
    else if (mark.mark === 'rect') out.box({ ...mark, colour: mark.fill });
    else if (mark.mark === 'dot') {
      const { x, y, radius, fill: colour } = mark;
      out.box({ x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius, colour, round: true });
    } else if (mark.points.length > 1) {
      out.text(`${out.colour(mark.stroke)} RG ${mark.thickness.toFixed(2)} w `);
      mark.points.forEach(([x, y], i) => (out.point(x, y), out.text(i ? 'l ' : 'm ')));
      out.text('S\n');
    }
  }
  out.text('Q\n');
}
