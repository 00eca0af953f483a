import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { counted, type FormField } from '../../core/index.ts';
import { type Clash, fieldsOf, isOpen, isTheirChange, resolved, type Side, sideOf } from './clashes.ts';
import { actionBar, banner, valueOrEmpty } from './parts.ts';
import { shown } from './sheet.ts';
import { type Work } from './work.ts';

function fieldRow(clash: Clash, field: FormField, redraw: () => void): TemplateResult {
  const [{ entry, now, chosen }, { name, heading }] = [clash, field];
  const isMine = Object.hasOwn(entry.values, name);
  const theirs = shown({ ...entry.was, ...now?.values }, field);
  const choice = (side: Side, text: string): TemplateResult =>
    html`<label class="check"
      ><input
        type="radio"
        name="${entry.id} ${name}"
        aria-label="${side === 'mine' ? 'My' : 'Their'} ${heading}: ${text || 'empty'}"
        .checked=${live(sideOf(clash, name) === side)}
        @change=${() => (chosen.set(name, side), redraw())}
      />${valueOrEmpty(text)}</label
    >`;
  const mine = shown(entry.values, field);
  return html`<tr class=${sideOf(clash, name) ? '' : 'open'}>
    <th scope="row">${heading}</th>
    <td class="faint">${valueOrEmpty(shown(entry.was, field))}</td>
    <td class=${isTheirChange(clash, name) ? 'differs' : ''}>
      ${!now ? html`<i>deleted</i>` : isMine ? choice('theirs', theirs) : valueOrEmpty(theirs)}
    </td>
    <td class=${isMine ? 'differs' : ''}>${!isMine ? nothing : now ? choice('mine', mine) : valueOrEmpty(mine)}</td>
  </tr>`;
}

/** Their record beside mine, with a choice for each value that was typed. */
export function conflictView(work: Work, clashes: readonly Clash[], redraw: () => void): TemplateResult {
  const fields = work.sheet?.form.fields ?? [];
  const table = (clash: Clash): TemplateResult =>
    html`<table class="comparison">
      <caption>
        Record ${clash.entry.row + 1}${clash.now ? '' : ' has been deleted, so your typing for it will be dropped'}
      </caption>
      <thead>
        <tr>
          ${['Field', 'When you began', 'Theirs', 'Mine'].map((text) => html`<th scope="col">${text}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${fieldsOf(clash, fields).map((field) => fieldRow(clash, field, redraw))}
      </tbody>
    </table>`;
  const all = (side: Side) => (): void => {
    for (const { entry, chosen } of clashes) for (const name of Object.keys(entry.values)) chosen.set(name, side);
    redraw();
  };
  const proceed = (): unknown => {
    work.typed.set({ entries: resolved(work.typed.now.entries, clashes) });
    work.back();
    // With no typing left, a review would be of the statements on every record.
    return work.entries.length && work.preview();
  };
  const open = clashes.filter(isOpen).length;
  return html`${banner(
      'warning',
      `${counted(clashes.length, 'record')} changed while you were typing. Nothing has been saved. Choose the values to keep.`,
    )}
    <div class="maintenance-scroll" tabindex="0" role="group" aria-label="Conflicts" data-start>
      ${clashes.map(table)}
    </div>
    ${actionBar(
      work,
      open ? `${counted(open, 'record')} to decide.` : '',
      html`<button type="button" @click=${() => work.back()}>Back</button>
        <button type="button" @click=${all('theirs')}>All theirs</button>
        <button type="button" @click=${all('mine')}>All mine</button>
        <button type="button" class="primary" data-onward ?disabled=${open > 0} @click=${proceed}>Continue</button>`,
    )}`;
}
