import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { counted, type Form, type FormField, isDecimal, parseFormat } from '../../core/index.ts';
import { valueOf } from '../controls/form.ts';
import { isNumericField, type Sheet } from './sheet.ts';
import { type Work } from './work.ts';

export interface Shown {
  readonly work: Work;
  readonly sheet: Sheet;
  readonly row: number;
  /** Makes the ids of this form's elements. */
  readonly id: string;
  /** Enter in the last box, or Page Down and Page Up. */
  readonly turn: (step: number, toFirstField?: boolean) => void;
}

const DATES = { iso: 'YYYY-MM-DD', dmy: 'DD.MM.YYYY', mdy: 'MM/DD/YYYY' };
/** A longer text gets a box of several lines. */
const LONGEST_LINE = 100;

/** What a field takes, in words. */
function formatWords(field: FormField, dates: Form['dates']): string {
  const format = parseFormat(field.format);
  if (format?.type === 'A') return format.length ? `Up to ${counted(format.length, 'character')}` : 'Text';
  if (format?.type === 'D') return `A date, ${DATES[dates]}`;
  if (format?.type === 'T') return `${DATES[dates]} HH:MM`;
  if (!format || !isDecimal(format)) return isNumericField(field) ? 'A number' : field.format;
  return format.decimals ? `A number with up to ${counted(format.decimals, 'decimal')}` : 'A whole number';
}

function boxKey(event: KeyboardEvent, { turn }: Shown): void {
  const { key, shiftKey, ctrlKey, metaKey, altKey, isComposing, target, currentTarget } = event;
  if (isComposing || ctrlKey || metaKey || altKey) return;
  const boxes = [...(currentTarget as Element).querySelectorAll<HTMLElement>('textarea:not([readonly])')];
  if (key === 'PageDown' || key === 'PageUp') turn(key === 'PageDown' ? 1 : -1);
  else if (key !== 'Enter' || shiftKey) return;
  else if (target === boxes.at(-1)) turn(1, true);
  else boxes[boxes.indexOf(target as HTMLElement) + 1]?.focus();
  event.preventDefault();
}

/** Typing replaces a value that the keyboard has come to, as it would in a box of one line. */
function selectOnArrival({ target, relatedTarget }: FocusEvent): void {
  if (relatedTarget && target instanceof HTMLTextAreaElement) target.select();
}

function fieldBox({ work, sheet, row, id }: Shown, field: FormField, column: number): TemplateResult {
  const [{ text, was }, takes] = [sheet.cell(row, field), sheet.takes(field)];
  const [problem, own] = [work.problemAt(row, field), `${id}-${column}`];
  const hints = [
    was !== undefined && `Was ${was || 'empty'}`,
    field.description,
    takes ? formatWords(field, sheet.form.dates) : 'Display only',
    field.calculated && 'calculated',
    field.copyForward && sheet.isAdd && 'copied forward',
  ];
  const type = (event: Event): void => sheet.put([{ row, field, text: valueOf(event) }], `${row} ${field.name}`);
  const stored = was ?? text;
  const isLong = /[\r\n]/.test(stored) || Number(/^A(\d+)$/.exec(field.format)?.[1]) > LONGEST_LINE;
  const look = was === undefined ? '' : 'changed';
  return html`<div class="field ${isLong ? 'whole' : ''}">
    <label for=${own}>${field.heading}${field.required && takes ? html`<b aria-hidden="true"> *</b>` : nothing}</label>
    <textarea
      id=${own}
      rows="1"
      wrap=${isLong ? 'soft' : 'off'}
      class=${look}
      data-column=${column}
      autocomplete="off"
      spellcheck="false"
      inputmode=${isNumericField(field) ? 'decimal' : nothing}
      ?readonly=${!takes || !sheet.isLoaded(row)}
      tabindex=${takes ? nothing : -1}
      aria-required=${field.required && takes}
      aria-invalid=${problem ? 'true' : nothing}
      aria-describedby="${own}-hint"
      .value=${live(text)}
      @input=${type}
    ></textarea>
    <small id="${own}-hint" class=${problem ? 'fault' : ''}>${problem ?? hints.filter(Boolean).join(' · ')}</small>
  </div>`;
}

/** One record, with a box for each field. */
export function recordForm(shown: Shown): TemplateResult {
  return html`<div
    class="record-form"
    role="group"
    aria-label="Record ${shown.row + 1}"
    @focusin=${selectOnArrival}
    @keydown=${(event: KeyboardEvent) => boxKey(event, shown)}
  >
    ${shown.sheet.form.fields.map((field, column) => fieldBox(shown, field, column))}
  </div>`;
}
