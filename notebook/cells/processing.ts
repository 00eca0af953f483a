// The options that say how records are processed, as opposed to how they print.
import { html, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { checkbox, type Choice, labelled, select, textField } from '../controls/form.ts';
import { iconButton } from '../controls/icons.ts';
import { type DraftTransaction, isTrue } from '../document/draft.ts';
import { set } from '../document/edits.ts';
import { moveStage, stagesOf } from '../document/stages.ts';
import { kindOf } from '../maintenance/definition.ts';
import { inherited, unlessFixed } from '../profiles/inherited.ts';
import { type Session } from '../session/session.ts';
import { drawn } from './cell.ts';

interface Stage {
  readonly words: string;
  readonly isUsed: (transaction: DraftTransaction) => unknown;
}

const STAGES: Readonly<Record<string, Stage>> = {
  F: { words: 'Look up in other files', isUsed: ({ joins }) => joins.some(({ step }) => step === 'lookup') },
  C: { words: 'Do the calculation', isUsed: ({ keys }) => keys.calculation?.trim() },
  L: { words: 'Apply the logic', isUsed: ({ keys }) => keys.logic?.trim() },
  A: { words: 'Do the interfield arithmetic', isUsed: ({ rows }) => rows.some(({ keys }) => keys.arithmetic) },
  S: { words: 'Sort the records', isUsed: ({ rows }) => rows.some(({ keys }) => keys.sort) },
  U: { words: 'Store the change', isUsed: kindOf },
};

const FLATTENINGS: readonly Choice[] = [
  ['', 'No'],
  ['before', 'Before the stages'],
  ['after', 'After the stages'],
];
const FLATTENED: Readonly<Record<string, string | undefined>> = {
  before: 'Each occurrence is a record to the calculation and logic.',
  after: 'The calculation and logic still see whole records.',
};

function stageList(session: Session, transaction: DraftTransaction): TemplateResult {
  const usual = inherited(session, transaction, 'sequence');
  // U does nothing in a report, so there it keeps its place unseen.
  const stages = stagesOf(transaction, usual).filter(
    (letter) => letter in STAGES && (letter !== 'U' || kindOf(transaction)),
  );
  const item = (letter: string, at: number): TemplateResult => {
    const { words, isUsed } = STAGES[letter];
    const mover = (step: -1 | 1): TemplateResult => {
      const move = async ({ currentTarget }: Event): Promise<void> => {
        const own = currentTarget as HTMLButtonElement;
        session.edit('the processing sequence', [moveStage(transaction, letter, stages[at + step], usual)]);
        // A moved element loses the focus, and at the end of the list only its other button is left.
        await drawn();
        (own.disabled ? own.parentElement?.querySelector<HTMLElement>('button:enabled') : own)?.focus();
      };
      const [name, when] = step < 0 ? ['chevron-up', 'earlier'] : ['chevron-down', 'later'];
      return iconButton(name, `${words} ${when}`, move, { disabled: !stages[at + step] });
    };
    return html`<li class=${isUsed(transaction) ? '' : 'unused'}>
      <code>${letter}</code><span>${words}</span>${isUsed(transaction) ? nothing : html`<small>not used</small>`}
      ${mover(-1)}${mover(1)}
    </li>`;
  };
  return html`<div class="field whole" role="group" aria-label="Processing sequence">
    <span>Processing sequence</span>
    <ol class="stages">
      ${repeat(stages, String, item)}
    </ol>
    <small
      >Selected records pass these in turn.
      ${kindOf(transaction) ? 'What comes after U is not stored.' : 'For a running balance, sort before you calculate.'}</small
    >
  </div>`;
}

export function processingOptions(session: Session, transaction: DraftTransaction): TemplateResult {
  const { path, options } = transaction;
  const change = (key: string) => (value: string) =>
    session.edit('the options', [set([...path, 'options', key], value.trim() || undefined)], {
      typing: [...path, 'options', key].join(),
    });
  const given = (key: string): string | undefined => inherited(session, transaction, key);
  const guard = (key: string, control: unknown): unknown => unlessFixed(session, transaction, key, control);
  const flag = (key: string, label: string, meaning: string): unknown =>
    guard(
      key,
      html`<div class="whole explained">
        ${checkbox(label, isTrue(options[key] ?? given(key)), (on) => change(key)(on === isTrue(given(key)) ? '' : String(on)))}<small
          >${meaning}</small
        >
      </div>`,
    );
  const flatten = (options.flatten ?? given('flatten'))?.toLowerCase() ?? '';
  const flattenings = FLATTENINGS.filter(([value]) => value || !given('flatten'));
  return html`<h4>Processing</h4>
    <div class="form">
      ${guard('sequence', stageList(session, transaction))}
      ${kindOf(transaction) && !flatten ? nothing : guard('flatten', labelled('Flatten repeating fields', select('Flatten repeating fields', flatten, flattenings, change('flatten')), FLATTENED[flatten] ?? 'Flattening makes a record of each occurrence.'))}
      ${guard(
        'occurrences',
        textField('Occurrences to print', options.occurrences, change('occurrences'), {
          numeric: true,
          placeholder: given('occurrences') ?? (isTrue(options.legacy) ? 'the first' : 'all'),
          hint: 'At most, unless a row says otherwise.',
        }),
      )}
      ${flag('outerLoop', 'Count each primary record once', 'The outer loop: its fields are not totalled again for each record that it links to.')}
      ${flag('legacy', 'Calculate and print as Super Natural does', 'To match an old report: masks and averages cut, user fields carry, and text sorts as EBCDIC.')}
    </div>`;
}
