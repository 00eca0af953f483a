import { html, nothing, type TemplateResult } from 'lit';
import { nameKey, parseFormat } from '../../core/index.ts';
import { type Dialog, openDialog } from '../controls/dialog.ts';
import { checkbox, type Choice, selectField, textField } from '../controls/form.ts';
import { toast } from '../controls/toast.ts';
import { type DraftRow, type DraftTransaction, entryOf, isTrue, type Keys } from '../document/draft.ts';
import { type Edit, set } from '../document/edits.ts';
import { hasValues } from '../document/fields.ts';
import { renameInReaders } from '../document/readers.ts';
import { renameField } from '../document/uses.ts';
import { addPrinted } from '../document/worksheet.ts';
import { type Session } from '../session/session.ts';
import { formatInWords } from './formats.ts';
import { repeatField } from './occurrences.ts';
import { rowDialog } from './row-dialog.ts';

const KINDS: readonly Choice[] = [
  ['N9.2', 'Number'],
  ['A', 'Text'],
  ['D', 'Date'],
  ['T', 'Date and time'],
  ['F8', 'Float'],
];

function nameProblem(
  session: Session,
  transaction: DraftTransaction,
  name: string,
  row?: DraftRow,
): string | undefined {
  if (!name) return 'A field needs a name.';
  if (name.startsWith('*')) return 'Only system variables start with *.';
  const fields = session.fields(transaction);
  const other = [...fields.all, ...fields.groups].find(
    (field) => (!row || field.row !== row) && nameKey(field.name) === nameKey(name),
  );
  if (other) return `There is already a ${other.members ? 'group' : 'field'} named ${other.name}.`;
  const picked = fields.inRow(name);
  return picked?.subscript && `${name} means an occurrence of ${picked.name}.`;
}

/** Renames a user field wherever it is used. */
export function renameUserField(session: Session, transaction: DraftTransaction, row: DraftRow, typed: string): void {
  const [name, fields] = [typed.trim(), session.fields(transaction)];
  const field = fields.all.find((each) => each.row === row);
  const problem = nameProblem(session, transaction, name, row);
  if (problem || !field) return toast(problem ?? `${row.field} is not a user field.`);
  const inputs = entryOf(session.arrangement.inputs, transaction.name);
  const value = entryOf(inputs, row.field);
  // The old name keeps its value too, for undo.
  if (value !== undefined) session.arrange('inputs', transaction.name, { ...inputs, [name]: value });
  session.edit(`renaming ${row.field}`, [
    set([...row.path, 'field'], name),
    ...renameField(transaction, fields, field, name),
    ...renameInReaders(session.draft, (each) => session.fields(each), [transaction], [row.field, name]),
  ]);
}

function definition(
  session: Session,
  transaction: DraftTransaction,
  keys: Keys,
  change: (changes: Keys) => void,
): TemplateResult {
  const format = parseFormat(keys.define ?? '');
  const kind = KINDS.find(
    ([example]) => example[0] === (format && 'PIB'.includes(format.type) ? 'N' : format?.type),
  )?.[0];
  const source = keys.of !== undefined ? 'of' : isTrue(keys.input) ? 'input' : 'calculated';
  const parents = session
    .fields(transaction)
    .distinct.filter((field) => field.name !== keys.field && hasValues(field))
    .map(({ written }): Choice => [written, written]);
  const sources: Choice[] = [
    ['calculated', 'The calculation or the logic'],
    ['input', 'An input, given at each run'],
    ['of', 'A part of another field'],
  ];
  const setSource = (value: string): void =>
    change({
      input: value === 'input' ? 'true' : undefined,
      of: value === 'of' ? parents[0]?.[0] : undefined,
      offset: undefined,
      carry: undefined,
      default: undefined,
      occurrences: undefined,
    });
  return html`${selectField('Holds', kind, KINDS, (define) => change({ define }))}
    ${textField('Format', keys.define, (define) => change({ define: define.toUpperCase() }), { code: true, invalid: !format, hint: formatInWords(format) })}
    <div class="whole">${selectField('Gets its value from', source, sources, setSource)}</div>
    ${
      source === 'of'
        ? html`${selectField('Part of', keys.of, parents, (of) => change({ of }))}
          ${textField('Characters to skip', keys.offset, (offset) => change({ offset: offset || undefined }), { numeric: true, placeholder: '0' })}`
        : textField(
            source === 'input' ? 'Default' : 'Starts at',
            keys.default,
            (value) => change({ default: value || undefined }),
            {
              placeholder: format?.type === 'D' ? '2026-01-31' : source === 'input' ? 'none' : 'zero or blank',
            },
          )
    }
    ${source === 'calculated' ? repeatField(keys, change) : nothing}
    ${source === 'calculated' ? html`<div class="whole">${checkbox('Carry its value to the next record, as for a running balance', isTrue(keys.carry), (on) => change({ carry: on ? 'true' : undefined }))}</div>` : nothing}`;
}

/** `also` gives the edits that go with the new field, once it has its name. */
export function newUserField(session: Session, index: number, start: Keys = {}, also?: (name: string) => Edit[]): void {
  let keys: Keys = { field: '', define: 'N9.2', ...start };
  let prints = true;
  const body = (dialog: Dialog): TemplateResult => {
    const transaction = session.draft.transactions[index];
    const change = (changes: Keys): void => ((keys = { ...keys, ...changes }), dialog.redraw());
    const name = keys.field?.trim() ?? '';
    const problem = nameProblem(session, transaction, name);
    const add = (event: Event): void => {
      event.preventDefault();
      dialog.close();
      const [edit] = addPrinted(transaction, [{ ...keys, field: name }]);
      session.edit(`adding ${name}`, [
        prints ? edit : { ...edit, op: 'insert', value: { ...keys, field: name } },
        ...(also?.(name) ?? []),
      ]);
    };
    return html`<form @submit=${add}>
      <div class="form">
        <div class="whole">
          ${textField('Name', keys.field, (field) => change({ field }), { invalid: Boolean(name && problem), hint: name && problem })}
        </div>
        ${definition(session, transaction, keys, change)}
        ${isTrue(keys.input) ? nothing : html`<div class="whole">${checkbox('Print it as the last column', prints, (on) => (prints = on))}</div>`}
      </div>
      <div class="buttons">
        <button type="button" @click=${dialog.close}>Cancel</button>
        <button class="primary" ?disabled=${Boolean(problem) || !parseFormat(keys.define ?? '')}>Add the field</button>
      </div>
    </form>`;
  };
  openDialog({ title: isTrue(start.input) ? 'New input' : 'New user field', body });
}

export function editUserField(session: Session, index: number, at: number): void {
  rowDialog(
    session,
    index,
    at,
    'User field',
    (transaction, row, change) =>
      html`<div class="form">
        <div class="whole">
          ${textField('Name', row.field, (name) => renameUserField(session, transaction, row, name), { whenDone: true, hint: 'Its uses are renamed with it.' })}
        </div>
        ${definition(session, transaction, row.keys, change)}
      </div>`,
  );
}
