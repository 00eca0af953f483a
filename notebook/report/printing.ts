import { html, render } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { type Drawing, type Paper } from '../../layouts/index.ts';
import { fontsLoaded, sheet } from './sheet.ts';

/** A browser stalls on printing more pages than this; a PDF viewer does not. */
export const MOST_PRINTED = 200;

/** Prints elements of the class `sheet` in place of the page. The margin is in points. */
export async function printSheets(sheets: unknown, { width, height }: Paper, margin = 0): Promise<void> {
  const area = document.getElementById('printed') as HTMLElement;
  const rule = Object.assign(document.createElement('style'), {
    textContent: `@page { size: ${width}pt ${height}pt; margin: ${margin}pt }`,
  });
  render([rule, sheets], area);
  await Promise.allSettled([...area.querySelectorAll('img')].map((each) => each.decode()));
  addEventListener('afterprint', () => render('', area), { once: true });
  print();
}

export async function printDrawings(drawings: readonly Drawing[], paper: Paper): Promise<void> {
  await fontsLoaded(drawings);
  const size = styleMap({ width: `${paper.width}px`, height: `${paper.height - 1}px` });
  await printSheets(
    drawings.map((drawing) => html`<div class="sheet" style=${size}>${sheet(drawing, paper)}</div>`),
    paper,
  );
}
