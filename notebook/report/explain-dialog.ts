import { html } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { counted } from '../../core/index.ts';
import { type TotalPlace } from '../../layouts/index.ts';
import '../controls/data-grid.ts';
import { type GridSource } from '../controls/data-grid.ts';
import { openDialog } from '../controls/dialog.ts';
import { attempt } from '../controls/local-files.ts';
import { engine } from '../engine/client.ts';

/** Shows exactly the records behind a total. */
export function explainTotal(report: string, place: TotalPlace, printed: string): Promise<void> {
  return attempt('explain that number', async () => {
    const { keys, what, count, columns } = await engine().explain(report, place);
    const source: GridSource = {
      key: report,
      label: 'Records behind the total',
      count,
      columns,
      load: (first, rows) => engine().explainedRows(report, place, first, rows),
    };
    const group = keys.map(([heading, key]) => `${heading} ${key}`).join(', ');
    openDialog({
      title: `${what}: ${printed}`,
      size: 'wide',
      body: () =>
        html`<p class="explanation">
            From ${count === 1 ? 'this' : 'these'}
            ${counted(count, 'record')}${what.startsWith('Running') && group ? ', up to the end of' : group ? ' of' : ''}
            ${group || 'in the whole report'}.
          </p>
          <ff-data-grid
            .source=${source}
            style=${styleMap({ height: `min(60vh, ${48 + 26 * Math.min(30, count)}px)` })}
          ></ff-data-grid>`,
    });
  });
}
