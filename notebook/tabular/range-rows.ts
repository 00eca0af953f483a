import { html, type TemplateResult } from 'lit';
import { isError } from '../../core/index.ts';
import { textInput } from '../controls/form.ts';
import { icon, iconButton } from '../controls/icons.ts';
import { set } from '../document/edits.ts';
import { type TableEditor } from './axis-row.ts';
import { nextRange } from './first-guesses.ts';

/** An open end shows as an empty input. */
export function rangeRows({ session, fields, table }: TableEditor): TemplateResult {
  const path = [...table.path, 'ranges'];
  const row = (range: readonly string[], i: number): TemplateResult => {
    const invalid = session.runner.diagnosticsAt([...path, i]).some(isError);
    const input = (at: number, label: string, placeholder: string): TemplateResult => {
      const change = (typed: string): void => {
        const [from, to, own] = [0, 1, 2].map((each) => (each === at ? typed : (range[each] ?? '')));
        const value = [from || '*', to || '*', ...(own ? [own] : [])];
        session.edit('the ranges', [set([...path, i], value)], { typing: [...path, i, at].join() });
      };
      const shown = at < 2 && range[at] === '*' ? '' : range[at];
      return textInput(`Range ${i + 1} ${label}`, shown, change, { placeholder, invalid: invalid && at < 2 });
    };
    return html`<li>
      ${input(0, 'from', 'lowest')}<span>to</span>${input(1, 'to', 'highest')}${input(2, 'label', 'label, if wanted')}
      ${iconButton('x', `Remove range ${i + 1}`, () => session.edit('removing a range', [set([...path, i], undefined)]))}
    </li>`;
  };
  const add = (): void => {
    const field = fields.find(table.across.keys.field ?? table.analyze ?? '');
    const [{ range, lastEnd }, { length }] = [nextRange(field, table.ranges), table.ranges];
    session.edit('adding a range', [
      ...(lastEnd ? [set([...path, length - 1, 1], lastEnd)] : []),
      set([...path, length], range),
    ]);
  };
  return html`<ol class="ranges" aria-label="Ranges">
      ${table.ranges.map(row)}
    </ol>
    <button type="button" class="small" @click=${add}>${icon('plus')}Add a range</button>`;
}
