import { html, nothing } from 'lit';
import { checkbox } from '../controls/form.ts';
import { baseName } from '../document/additions.ts';
import { type Content } from '../store/database.ts';
import { dataPaths } from './parcel.ts';

/** A box for each file: whether its data goes to the library. It changes `withheld`. */
export function dataChoice(content: Content, withheld: Set<string>): unknown {
  const paths = dataPaths(content);
  if (!paths.length) return nothing;
  const box = (path: string): unknown =>
    checkbox(baseName(path), !withheld.has(path), (on) => withheld[on ? 'delete' : 'add'](path));
  return html`<fieldset class="whole data-choice">
    <legend>Data to store with it</legend>
    <div class="checks">${paths.map(box)}</div>
    <small>
      ${paths.some((path) => withheld.has(path)) ? 'Without its data it is a template: whoever runs it supplies the file.' : 'Whoever may open the notebook can see all of this data.'}
    </small>
  </fieldset>`;
}
