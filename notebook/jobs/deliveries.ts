import { html, nothing } from 'lit';
import { counted, grouped } from '../../core/index.ts';
import { moment } from '../team/parts.ts';
import { table } from '../team/table.ts';
import { type Delivery } from './shapes.ts';
import { tag } from './words.ts';

/** In the order of the list: what needs attention comes first. */
const STATES = { failed: ['Failed', 'error'], waiting: ['Waiting', ''], sent: ['Sent', 'good'] } as const;

export function deliveryList(deliveries: readonly Delivery[]): unknown {
  if (!deliveries.length) return nothing;
  const groups = Object.keys(STATES).map((state) => deliveries.filter(({ status }) => status === state));
  const counts = groups.filter(({ length }) => length).map((group) => `${grouped(group.length)} ${group[0].status}`);
  const state = ({ status, detail, attempts }: Delivery): unknown =>
    html`${tag(STATES[status])}<small
        >${[attempts > 1 && counted(attempts, 'attempt'), detail].filter(Boolean).join(' · ')}</small
      >`;
  return html`<h2>Deliveries <span class="explanation" role="status">${counts.join(', ')}</span></h2>
    ${table<Delivery>({
      label: 'Deliveries',
      rows: groups.flat(),
      name: ({ document, destination, recipient }) => `${document} to ${recipient ?? destination}`,
      empty: nothing,
      columns: [
        { title: 'Document', cell: ({ fileName }) => fileName, sort: ({ document }) => document },
        {
          title: 'To',
          cell: ({ destination, recipient }) =>
            recipient ? html`${recipient}<small>${destination}</small>` : destination,
          sort: ({ recipient }) => recipient ?? '',
        },
        { title: 'State', cell: state, sort: ({ status }) => status },
        { title: 'When', cell: ({ at }) => moment(at) },
      ],
    })}`;
}
