import { html } from 'lit';
import { type CellParts } from '../cells/cell.ts';
import { tooWideChoices } from '../cells/too-wide.ts';
import { type Choice, select } from '../controls/form.ts';
import { type DraftTransaction, valueAt } from '../document/draft.ts';
import { testSwitch } from '../dummy/notices.ts';
import { type Session } from '../session/session.ts';
import { elementsOf, keyOf, layoutOf } from './bands.ts';
import './designer.ts';
import { setLayoutKey } from './writing.ts';

const LOOKS: readonly Choice[] = [
  ['', 'Standard'],
  ['business', 'Business'],
  ['ledger', 'Ledger'],
  ['greenbar', 'Green-bar'],
];

export function layoutCell(session: Session, transaction: DraftTransaction): CellParts {
  const layout = layoutOf(transaction);
  const own = elementsOf(transaction).filter(({ id }) => valueAt(layout, id.split('.')) !== undefined);
  const change = (look: string): void => session.edit('the look', setLayoutKey(transaction, 'look', look || undefined));
  return {
    title: 'Layout',
    topic: 'layout',
    summary: own.map(({ label }) => label).join(', '),
    tools: html`<label class="look">Look ${select('Look', keyOf(layout, 'look')?.toLowerCase(), LOOKS, change)}</label
      >${testSwitch(session, transaction)}`,
    problems: session.runner.diagnosticsAt([...transaction.path, 'layout']),
    problemAction: (diagnostic) => tooWideChoices(session, transaction, diagnostic),
    body: () =>
      transaction.type === 'letter'
        ? html`<p class="nudge">The <b>Letter</b> cell lays out a letter. Only its look is chosen here.</p>`
        : html`<ff-designer .session=${session} .transaction=${transaction}></ff-designer>`,
  };
}
