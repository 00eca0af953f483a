// The parts of dialogs that concern repeating fields.
import { html, nothing, type TemplateResult } from 'lit';
import { readOccurrences, type Subscript } from '../../core/index.ts';
import { type Choice, selectField, textField } from '../controls/form.ts';
import { type DraftRow, type DraftTransaction, type Keys } from '../document/draft.ts';
import { type KnownField } from '../document/fields.ts';

const DIRECTIONS: readonly Choice[] = [
  ['down', 'Down, a line each'],
  ['across', 'Across, side by side'],
];

function rangeInWords({ first, last }: Subscript): string {
  if (last === undefined) return first === 1 ? 'all' : `all from number ${first} on`;
  if (first === 1) return last === 1 ? 'the first' : `the first ${last}`;
  return first === last ? `number ${first}` : `numbers ${first} to ${last}`;
}

function choiceInWords(typed: string): string | undefined {
  const ranges = readOccurrences(typed);
  return 'problem' in ranges ? undefined : `Prints ${ranges.map(rangeInWords).join(', and in each ')}.`;
}

/** Which occurrences of a row print, and in which direction. A key that is set shows in any case, to be cleared. */
export function occurrenceFields(
  { options }: DraftTransaction,
  { keys }: DraftRow,
  { dimensions }: KnownField,
  change: (changes: Keys) => void,
): unknown {
  if (!dimensions && !keys.direction && !keys.occurrences) return nothing;
  const which = textField('Occurrences', keys.occurrences, (value) => change({ occurrences: value || undefined }), {
    code: true,
    placeholder: options.occurrences
      ? `the first ${options.occurrences}`
      : options.legacy === 'true'
        ? 'the first'
        : 'all',
    hint:
      choiceInWords(keys.occurrences ?? '') ??
      `3 is the first three, 2:4 a range${dimensions === 2 ? ', and 2,1 the first in each of the first two' : ''}.`,
  });
  const direction = selectField('Direction', keys.direction ?? 'down', DIRECTIONS, (value) =>
    change({ direction: value === 'down' ? undefined : value }),
  );
  // A user field's occurrences are a part of its definition.
  return keys.define ? html`<div class="whole">${direction}</div>` : [which, direction];
}

export function repeatField({ occurrences }: Keys, change: (changes: Keys) => void): TemplateResult {
  return textField('Occurrences', occurrences, (value) => change({ occurrences: value.trim() || undefined }), {
    placeholder: 'does not repeat',
    invalid: occurrences !== undefined && !/^[1-9]\d*(, *([1-9]\d*)?)?$/.test(occurrences),
    hint: '5, or 5,3 for two dimensions.',
  });
}
