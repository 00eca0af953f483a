import { html, nothing, type TemplateResult } from 'lit';
import {
  compileMask,
  dayNumber,
  type Format,
  isNumeric,
  kindOf,
  listed,
  MaskProblem,
  readValue,
  TENTHS_PER_DAY,
  type Value,
  valueText,
} from '../../core/index.ts';
import { checkbox, selectField, textField } from '../controls/form.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { type KnownField } from '../document/fields.ts';
import { sortOf, splitGroup } from '../document/worksheet.ts';
import { type Session } from '../session/session.ts';
import { occurrenceFields } from './occurrences.ts';
import { rowDialog } from './row-dialog.ts';

export const MASKS: Readonly<Record<string, readonly string[]>> = {
  exact: ['ZZZ,ZZ9.99-', '-Z,ZZZ,ZZ9', "^'€ 'ZZZ,ZZ9.99-", "-ZZ9.9'%'", '9(6)'],
  date: ['DD.MM.YYYY', "ZD' 'LLL' 'YYYY", "L(10)' 'YYYY", "YYYY'-W'WW", "NNN' 'DD/MM"],
  time: ["YYYY-MM-DD' 'HH:II", 'HH:II:SS', "ZH:II' 'AP"],
  text: ['XXX-XXX', 'X.X.X.'],
};

/** A few values to try a mask on: the field's own where it has some. */
function samplesOf({ description }: KnownField, format: Format): NonNullable<Value>[] {
  const day = dayNumber(2026, 3, 7);
  if (!description && format.type === 'D') return [day];
  if (!description && format.type === 'T') return [day * TENTHS_PER_DAY + 629_990];
  const texts =
    description?.range ??
    description?.examples?.slice(0, 2) ??
    (isNumeric(format)
      ? 'decimals' in format && format.decimals
        ? ['1234.5', '-7.2', '0']
        : ['1234', '-7', '0']
      : ['Example']);
  const values = [...new Set(texts)].flatMap((text) => {
    const reading = readValue(text, format);
    return 'value' in reading && reading.value !== null ? [reading.value] : [];
  });
  return values.slice(0, 3);
}

function preview(mask: string, field: KnownField, format: Format, { options }: DraftTransaction): TemplateResult {
  const shown = (text: string): string[] | undefined => {
    try {
      const { print } = compileMask(text, format, options);
      return samplesOf(field, format).map(print);
    } catch (thrown) {
      // The engine names the problem under the form. An unknown language is named in the options.
      if (thrown instanceof MaskProblem || thrown instanceof RangeError) return undefined;
      throw thrown;
    }
  };
  const printed = mask ? shown(mask) : undefined;
  return html`<div class="mask-preview" role="status" aria-label="Preview of the mask">
    ${
      printed?.map(
        (text, i) =>
          html`<span>${valueText(samplesOf(field, format)[i], format)}</span><span aria-hidden="true">→</span
            ><output>${text}</output>`,
      ) ??
      html`<span class="whole"
        >${mask ? 'This mask cannot be used yet.' : 'Type or pick a mask to see how values print.'}</span
      >`
    }
  </div>`;
}

export function editOutput(session: Session, index: number, at: number): void {
  const title = `How ${session.draft.transactions[index].rows[at].field} prints`;
  rowDialog(session, index, at, title, (transaction, row, change) => {
    const { keys } = row;
    const field = session.fields(transaction).inRow(row.field);
    const occurrences = field && occurrenceFields(transaction, row, field, change);
    if (field?.members) {
      const { members } = field;
      const split = ({ currentTarget }: Event): void => {
        (currentTarget as Element).closest('dialog')?.close();
        session.edit(`splitting ${row.field}`, splitGroup(transaction, row, members));
      };
      return html`<p class="explanation">
          A group prints its fields in turn:
          ${listed(
            members.map(({ name }) => name),
            'and',
          )}.
        </p>
        <div class="form">
          ${occurrences}
          <div class="whole">
            <button type="button" class="small" @click=${split}>Give each a row, for its own heading and mask</button>
          </div>
        </div>`;
    }
    const format = field?.format;
    const text = (key: string) => (value: string) => change({ [key]: value || undefined });
    const flag = (label: string, key: string, usual: boolean): TemplateResult =>
      checkbox(label, (keys[key] ?? String(usual)) === 'true', (on) =>
        change({ [key]: on === usual ? undefined : String(on) }),
      );
    const numeric = format !== undefined && isNumeric(format);
    const masks = (format && MASKS[numeric ? 'exact' : kindOf(format)]) ?? [];
    const periods = ['year', 'quarter', 'month', 'week', 'day'].map((period) => [period, `Each ${period}`] as const);
    const breakOn =
      format?.type === 'D' || format?.type === 'T'
        ? selectField('Break on', keys.breakOn, [['', 'Each value'], ...periods], text('breakOn'))
        : textField('Break on the first … characters', keys.breakOn, text('breakOn'), {
            numeric: true,
            placeholder: 'all',
          });
    return html`<div class="form">
      <div class="whole">
        ${textField('Heading', keys.heading, text('heading'), { placeholder: field?.description?.heading ?? field?.name })}
      </div>
      ${occurrences}
      <div class="whole">
        ${textField('Edit mask', keys.mask, text('mask'), { code: true, placeholder: field?.description?.mask ?? 'none' })}
        <div class="suggestions">
          ${masks.map((mask) => html`<button type="button" class="small code" @click=${() => change({ mask })}>${mask}</button>`)}
        </div>
        ${field && format ? preview(keys.mask ?? field.description?.mask ?? '', field, format, transaction) : nothing}
      </div>
      ${textField(numeric ? 'Digits before the point' : 'Characters a line', keys.length, text('length'), { numeric: true, placeholder: 'as needed' })}
      ${numeric ? textField('Decimals', keys.decimals, text('decimals'), { numeric: true, placeholder: 'as the field has' }) : nothing}
      ${sortOf(row)?.control ? breakOn : nothing}
      <div class="whole checks">
        ${numeric ? [flag('Print the sign', 'sign', true), flag('Print zeros', 'printZero', true)] : nothing}
        ${flag('Leave out repeated values', 'suppressIdentical', Boolean(sortOf(row)?.control && !keys.breakOn))}
      </div>
    </div>`;
  });
}
