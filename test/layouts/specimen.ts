// Pages that are put together by hand, so that each attribute and each kind of picture is on them.
import { encode } from 'fast-png';
import { fixedContent } from '../../layouts/cells/cell.ts';
import { lookNamed } from '../../layouts/looks/look.ts';
import { Pages } from '../../layouts/pages/draw.ts';
import { item } from '../../layouts/pages/layout.ts';
import { paginate } from '../../layouts/pages/paginate.ts';
import { paperFor } from '../../layouts/pages/paper.ts';

export const WIDTH = 60;

/** Twice as wide as it is tall. */
export const LOGO = {
  kind: 'image',
  type: 'image/png',
  rows: 2,
  description: 'Logo',
  width: 2,
  height: 1,
  bytes: encode({ width: 2, height: 1, channels: 3, data: Uint8Array.of(20, 90, 180, 240, 170, 30) }),
};

export const chart = (label) => ({
  kind: 'vector',
  rows: 4,
  description: `Chart of ${label}`,
  marks: (width, height, size) => [
    { mark: 'rect', x: 0, y: 0, width: width / 2, height: height / 2, fill: '#1556b8' },
    {
      mark: 'line',
      points: [
        [0, height],
        [width, 0],
      ],
      stroke: '#bd1f1a',
      thickness: 1,
    },
    { mark: 'dot', x: width, y: 0, radius: 2, fill: '#bd1f1a' },
    { mark: 'text', x: width, y: height, text: label, anchor: 'end', size, fill: '#1c2129' },
  ],
});

/** An item: `{ text, column, width, style, align, attributes, stretches, picture }`. Without a text it is a rule or a shade. */
function itemOf({ text, column = 0, width = WIDTH - column, style = 'plain', align, ...rest }, characters) {
  const cell = text === undefined ? undefined : fixedContent(text).fit(width, characters);
  const stretches = rest.stretches?.map(([length, attributes]) => ({ bytes: length, length, attributes }));
  return {
    ...item(column, width, style, cell, align),
    attributes: () => rest.attributes,
    runs: () => stretches,
    picture: rest.picture,
  };
}

/** `lines` are lists of items. They print `entries` times, under `title`. */
export function specimen(lines, { look: name = 'business', title = [], entries = 1, options = {} } = {}) {
  const [look, characters] = [lookNamed(name), new Set()];
  const element = (each) => each.map((items) => ({ items: items.map((spec) => itemOf(spec, characters)) }));
  const layout = {
    width: WIDTH,
    characters,
    hasItalics: true,
    title: element(title),
    list: element(lines),
    entries,
    ...{ preface: [], header: [], groupings: [], ending: [], pageFooter: [], appendices: [] },
    folio: { number: 0, count: 0, digits: 2 },
    paper: paperFor(WIDTH, options, look),
  };
  return new Pages(layout, paginate(layout, []), 'Specimen', look);
}

export const joined = (chunks) => Buffer.concat([...chunks]).toString();
