import { html, type TemplateResult } from 'lit';
import { isError } from '../../core/index.ts';
import { type CellKind } from '../cells/kinds.ts';
import { openCell } from '../cells/transaction.ts';
import { icon } from '../controls/icons.ts';
import { type DraftTransaction, mapping } from '../document/draft.ts';
import { controlRows } from '../document/worksheet.ts';
import { kindOf } from '../maintenance/definition.ts';
import { pickData } from '../pages/actions.ts';
import { type Session } from '../session/session.ts';

export interface Step {
  readonly label: string;
  readonly optional: boolean;
  readonly state: 'done' | 'error' | 'left';
  readonly go: () => unknown;
}

function transactionSteps(session: Session, transaction: DraftTransaction): Step[] {
  const { rows, keys, joins, path } = transaction;
  const step = (label: string, kind: CellKind, done: unknown, optional: boolean, places: string[] = [kind]): Step => {
    const faulty = session.runner.diagnosticsAt(...places.map((place) => [...path, place])).some(isError);
    return {
      label,
      optional,
      state: faulty ? 'error' : done ? 'done' : 'left',
      go: () => openCell(session, transaction, kind),
    };
  };
  const parts = mapping(transaction.tree);
  const listSteps = [
    step(
      'Choose the fields to print',
      'worksheet',
      rows.some((row) => row.keys.seq),
      false,
    ),
    step('Group the records', 'worksheet', controlRows(transaction).length, true, []),
    step(
      'Total a field',
      'worksheet',
      rows.some(({ functions }) => functions),
      true,
      [],
    ),
  ];
  const [choosing, grouping] = listSteps;
  const ofType = {
    tabular: [step('Define the table', 'tabular', parts.tabular, false)],
    letter: [step('Write the letter', 'letter', parts.letter, false), grouping],
  }[transaction.type];
  return [
    ...(kindOf(transaction) ? [{ ...choosing, label: 'Choose the fields of the form' }] : (ofType ?? listSteps)),
    ...(kindOf(transaction) === 'add' ? [] : [step('Select records', 'selection', keys.selection?.trim(), true)]),
    step('Calculate a field', 'calculation', keys.calculation?.trim(), true),
    step('Bring in another file', 'joins', joins.length, true, ['link', 'lookups']),
    step('Decide by conditions', 'logic', keys.logic?.trim(), true),
    ...(transaction.type === 'letter' || kindOf(transaction)
      ? []
      : [step('Design the layout', 'layout', parts.layout, true)]),
    // Few reports need these, so NEXT does not lead to them.
    ...[
      step('Set the options', 'options', parts.options, true),
      step('Draw a chart', 'chart', parts.chart, true),
      step('Call user exits', 'exits', transaction.exits.length, true),
    ].filter(({ state }) => state !== 'left'),
  ];
}

export function stepsOf(session: Session): Step[] {
  const { draft, runner, transaction } = session;
  const faulty = runner.diagnosticsAt(['files']).some(isError);
  const data: Step = {
    label: 'Add a data file',
    optional: false,
    state: faulty ? 'error' : draft.files.length ? 'done' : 'left',
    go: () => pickData(session),
  };
  return [data, ...(transaction ? transactionSteps(session, transaction) : [])];
}

/** The steps of the transaction last worked in: done, faulty, or left. */
export function checklist(session: Session): TemplateResult {
  const step = ({ label, optional, state, go }: Step): TemplateResult =>
    html`<li class=${state}>
      <button type="button" class="quiet" @click=${go}>
        ${icon({ done: 'circle-check', error: 'circle-alert', left: 'circle' }[state])}<span>${label}</span>
        <small>${{ done: 'done', error: 'has an error', left: optional ? 'optional' : 'needed' }[state]}</small>
      </button>
    </li>`;
  return html`<h2>Checklist${session.transaction ? html` <small>${session.transaction.name}</small>` : ''}</h2>
    <ol class="checklist">
      ${stepsOf(session).map(step)}
    </ol>`;
}
