import { html, nothing, type TemplateResult } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { counted, formatName, grouped, parseFormat } from '../../core/index.ts';
import { Answer } from '../controls/answer.ts';
import { openDialog } from '../controls/dialog.ts';
import { textField } from '../controls/form.ts';
import { declarationOf } from '../document/dictionary.ts';
import { type DraftRow } from '../document/draft.ts';
import { descriptorText, groupsText, type KnownField } from '../document/fields.ts';
import { usesIn } from '../document/uses.ts';
import { engine } from '../engine/client.ts';
import type { ValueCounts } from '../engine/outcomes.ts';
import { type Session } from '../session/session.ts';
import { entryControls } from './dictionary-entry.ts';
import { formatInWords } from './formats.ts';

const VALUES_SHOWN = 200;

/** A file's field, or a user field or system variable of one transaction. */
export type Subject = Pick<KnownField, 'name' | 'file'> & Partial<KnownField> & { readonly transaction?: number };

function rolesOf({ keys, functions }: DraftRow): string {
  const sort = keys.sort && `${/^c/i.test(keys.sort) ? 'control break' : 'sort'} ${keys.sort}`;
  const roles = [
    keys.define && 'defined',
    keys.seq && `printed at ${keys.seq}`,
    sort,
    functions && 'totalled',
    keys.arithmetic && `interfield arithmetic ${keys.arithmetic}`,
  ].filter(Boolean);
  return roles.length ? `: ${roles.join(', ')}` : '';
}

function usage(session: Session, subject: Subject): string[] {
  const transactions = session.draft.transactions.filter(
    ({ index }) => subject.file !== undefined || index === subject.transaction,
  );
  return transactions.flatMap((transaction) => {
    const fields = session.fields(transaction);
    const isSubject = (field?: KnownField): boolean => field?.name === subject.name && field.file === subject.file;
    const inGroups = transaction.rows.flatMap((row) => {
      const group = fields.inRow(row.field);
      if (!group?.members || ![group, ...group.members].some(isSubject)) return [];
      return `the worksheet${isSubject(group) ? '' : `, in ${group.name}`}${rolesOf(row)}`;
    });
    const own = usesIn(transaction, fields)
      .filter(({ field }) => isSubject(field))
      .map(({ where, path, text, span, inEditor }) => {
        if (path[2] === 'worksheet' && path.at(-1) === 'field')
          return `${where}${span ? `, as ${text}` : ''}${rolesOf(transaction.rows[Number(path[3])])}`;
        return span && (inEditor || text.includes('\n'))
          ? `${where}, line ${text.slice(0, span.from).split('\n').length}`
          : where;
      });
    return [...new Set([...inGroups, ...own])].map((place) => `${transaction.name}, ${place}`);
  });
}

function valueTable({ values, distinct, records, problem }: ValueCounts, repeats: boolean): TemplateResult {
  const most = Math.max(...values.map(({ count }) => count));
  const shown = values.length < distinct ? `; the first ${values.length} are listed` : '';
  return html`<p role="status" class="explanation">
      ${problem ?? `${counted(distinct, 'value')} in ${counted(records, repeats ? 'occurrence' : 'record')}${shown}.`}
    </p>
    <div class="values" tabindex="0" role="group" aria-label="Values">
      <table class="plain">
        <thead>
          <tr>
            <th>Value</th>
            <th class="numeric">${repeats ? 'Occurrences' : 'Records'}</th>
            <td></td>
          </tr>
        </thead>
        <tbody>
          ${values.map(
            ({ text, count }) =>
              html`<tr>
                <td>${text}</td>
                <td class="numeric">${grouped(count)}</td>
                <td><div class="bar" style=${styleMap({ width: `${(100 * count) / most}%` })}></div></td>
              </tr>`,
          )}
        </tbody>
      </table>
    </div>`;
}

/** A field's attributes, its values with their counts, and where it is used. */
export function showInfo(session: Session, subject: Subject): void {
  const { name, members } = subject;
  // A group has no values or dictionary entry of its own.
  const file = members ? undefined : subject.file;
  const range = { from: '', to: '' };
  let counts: Answer<ValueCounts | { refusal: string }> | undefined;
  openDialog({
    title: name,
    size: file ? 'wide' : undefined,
    session,
    body: ({ redraw }) => {
      const description = session.runner.files
        .get(file ?? '')
        ?.description?.fields.find((field) => field.name === name);
      const format = subject.format ?? parseFormat(description?.format ?? '');
      // A descriptor, or a field of a transaction's result, has no entry in a dictionary.
      const entry = description?.descriptor ? undefined : session.draft.files.find((each) => each.name === file);
      const declared = entry && declarationOf(entry, session.runner.namesIn(entry.name), name);
      const controls = entry && description && entryControls(session, entry, description);
      const attributes = [
        ['From', subject.origin ?? file],
        [
          'Format',
          format &&
            `${formatName(format)}${file && !description?.descriptor && !declared?.format ? ', inferred' : ''}. ${formatInWords(format)}`,
        ],
        ['Fields', members?.map((member) => member.name).join(', ')],
        ['Derived as', description && descriptorText(description)],
        ['Repeats', ['', 'Within a record', 'Within each occurrence of its group'][description?.dimensions ?? 0]],
        ['Occurrences', subject.row?.keys.occurrences],
        ['Group', description && groupsText(description)],
        ['Text because of', description?.textBecause],
        ['Range', description?.range?.join(' to ')],
        ['Empty in', description && counted(description.empty, 'record')],
        ['Reference', subject.reference],
      ].filter(([, value]) => value);
      const uses = usage(session, subject);
      const found = file
        ? (counts ??= new Answer(redraw)).to(range, () =>
            engine().values(file, name, { ...range, limit: VALUES_SHOWN }),
          )
        : undefined;
      const end = (label: string, key: 'from' | 'to', placeholder?: string): TemplateResult =>
        textField(label, range[key], (value) => ((range[key] = value), redraw()), { placeholder });
      return html`<div class=${file ? 'halves' : ''}>
        <div>
          <h3>Attributes</h3>
          <dl>
            ${attributes.map(
              ([label, value]) =>
                html`<dt>${label}</dt>
                  <dd>${value}</dd>`,
            )}
          </dl>
          ${
            controls
              ? html`<h3>Dictionary</h3>
                  <dl class="entry">
                    ${controls.map(
                      ([label, control]) =>
                        html`<dt>${label}</dt>
                          <dd>${control}</dd>`,
                    )}
                  </dl>`
              : nothing
          }
          <h3>Where it is used</h3>
          ${
            uses.length
              ? html`<ul>
                  ${uses.map((use) => html`<li>${use}</li>`)}
                </ul>`
              : html`<p class="explanation">Nowhere yet.</p>`
          }
        </div>
        ${
          file
            ? html`<div>
                <h3>Values</h3>
                ${
                  found && 'refusal' in found
                    ? html`<p class="not-allowed">${found.refusal}</p>`
                    : html`<div class="form">
                          ${end('From', 'from', description?.range?.[0])} ${end('To', 'to', description?.range?.[1])}
                        </div>
                        ${found ? valueTable(found, Boolean(description?.dimensions)) : nothing}`
                }
              </div>`
            : nothing
        }
      </div>`;
    },
  });
  // Info is mostly opened to look, so a stray key must not land in the dictionary.
  if (file) document.querySelector<HTMLElement>('dialog[open]:last-of-type .form input')?.focus();
}
