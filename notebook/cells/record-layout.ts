// The description editor for fixed records, with the records as it decodes them.
import { html, nothing, type TemplateResult } from 'lit';
import { CODEPAGES, counted, type Path } from '../../core/index.ts';
import { Answer } from '../controls/answer.ts';
import { type GridSource } from '../controls/data-grid.ts';
import { doneButton, openDialog } from '../controls/dialog.ts';
import { type Choice, select, selectField, textField, textInput } from '../controls/form.ts';
import { icon, iconButton } from '../controls/icons.ts';
import { attempt, pickFiles } from '../controls/local-files.ts';
import { baseName, freeName } from '../document/additions.ts';
import { type DraftFile, isTrue, type Keys, list, valueAt } from '../document/draft.ts';
import { type Edit, type Plain, set } from '../document/edits.ts';
import { giveLayout, LAYOUT_KEYS, layoutEditing } from '../session/layout-files.ts';
import { type Session } from '../session/session.ts';
import { copyOf, holdData, loadData } from '../store/data.ts';
import { problemList } from './problems.ts';
import { rawBytes, rawSample } from './raw-bytes.ts';

const same = (values: readonly string[]): Choice[] => values.map((value) => [value, value]);

// prettier-ignore
const CHOICES: readonly (readonly [key: string, label: string, choices: readonly Choice[]])[] = [
  ['records', 'Records', [['lines', 'Lines'], ['fixed', 'Fixed'], ['rdw', 'Descriptor words'], ['variable', 'As long as their counts']]],
  ['encoding', 'Code page', same(['utf-8', 'windows-1252', ...CODEPAGES.filter((name) => name.startsWith('cp'))])],
  ['byteOrder', 'Byte order', [['big', 'Big-endian'], ['little', 'Little-endian']]],
  ['floats', 'Floats', [['ibm', 'IBM hexadecimal'], ['ieee', 'IEEE']]],
];
// prettier-ignore
const SIZES = [['recordLength', 'Record length'], ['skipStart', 'Bytes to skip first'], ['skipEnd', 'Bytes to skip last']];
const STORAGES: readonly Choice[] = [['', 'As the format'], ...same(['zoned', 'packed', 'binary', 'text'])];
const SIGNS: readonly Choice[] = [
  ['', 'trailing'],
  ...same(['leading', 'trailing-separate', 'leading-separate', 'none']),
];
// prettier-ignore
const FORMATS = [['A20', 'Text'], ['N7.2', 'Zoned'], ['P7.2', 'Packed'], ['I4', 'Binary'], ['F8', 'Float'], ['D', 'Date'], ['T', 'Time']] as const;

export function hasRecordLayout({ keys }: DraftFile): boolean {
  return isTrue(keys.work) || LAYOUT_KEYS.some((key) => keys[key] !== undefined);
}

/** Changes the value at a path under the file. A run of keys in one place is undone as one. */
function changer(session: Session, file: DraftFile, ...path: Path): (value: Plain) => void {
  const place = [...file.path, ...path];
  return (value) =>
    session.edit(`the layout of ${file.name}`, [set(place, value || undefined)], { typing: place.join() });
}

function layoutSource(session: Session, file: DraftFile): TemplateResult {
  const key = LAYOUT_KEYS.find((each) => file.keys[each] !== undefined);
  const choose = (): Promise<void> =>
    attempt('read the layout', async () => {
      const [picked] = await pickFiles(false);
      if (picked) giveLayout(session, file, picked.name, holdData(await copyOf(picked)));
    });
  const remove = (): void =>
    session.edit(
      `the layout of ${file.name}`,
      [...LAYOUT_KEYS, 'redefines', 'recordType'].map((each) => set([...file.path, each], undefined)),
    );
  return html`<div class="layout-source">
    <p>
      ${key ? html`The fields come from the ${key === 'ddm' ? 'DDM' : key} <b>${baseName(file.keys[key] ?? '')}</b>.` : 'List the fields in their order, or drop a COBOL copybook or a Natural DDM here.'}
    </p>
    <button type="button" class="small" @click=${choose}>${icon('file-up')}Choose a copybook or DDM…</button>
    ${key ? html`<button type="button" class="small" @click=${remove}>List the fields instead</button>` : nothing}
  </div>`;
}

function fieldList(session: Session, file: DraftFile): TemplateResult {
  const { fields, path, name } = file;
  const edit = (...edits: Edit[]): void => session.edit(`the layout of ${name}`, edits);
  const add = (): void => {
    const added = freeName(
      `FIELD${fields.length + 1}`,
      fields.map((field) => field.name ?? ''),
    );
    edit(set([...path, 'work'], true), set([...path, 'fields', fields.length], { name: added, format: 'A1' }));
  };
  const row = (field: Keys, i: number): TemplateResult => {
    const [at, of] = [[...path, 'fields', i], `of field ${i + 1}`];
    const change = (key: string): ((value: string) => void) => changer(session, file, 'fields', i, key);
    const invalid = (key: string): boolean => session.runner.diagnosticsAt([...at, key]).length > 0;
    const size = (key: string, label: string, placeholder: string): TemplateResult =>
      textInput(`${label} ${of}`, field[key], change(key), { numeric: true, placeholder, invalid: invalid(key) });
    const remove = (): void =>
      edit(set(at, undefined), ...(fields.length > 1 ? [] : [set([...path, 'work'], undefined)]));
    return html`<tr>
      <td>${textInput(`Name ${of}`, field.name, change('name'), { code: true, invalid: invalid('name') })}</td>
      <td>
        ${textInput(`Format ${of}`, field.format, change('format'), { code: true, suggestions: FORMATS, invalid: invalid('format') })}
      </td>
      <td>${size('position', 'Position', i ? 'next' : '1')}</td>
      <td>${size('bytes', 'Bytes', '')}</td>
      <td>${select(`Storage ${of}`, field.storage, STORAGES, change('storage'))}</td>
      <td>${select(`Sign ${of}`, field.sign, SIGNS, change('sign'))}</td>
      <td>${size('occurs', 'Occurrences', '')}</td>
      <td>
        ${iconButton('chevron-up', `Move field ${i + 1} up`, () => edit({ op: 'move', path: at, to: i - 1 }), { disabled: !i })}${iconButton('trash-2', `Remove field ${i + 1}`, remove)}
      </td>
    </tr>`;
  };
  const headings = ['Name', 'Format', 'Position', 'Bytes', 'Storage', 'Sign', 'Occurs'];
  return html`<div class="layout-fields" ?hidden=${!fields.length}>
      <table>
        <thead>
          <tr>
            ${headings.map((heading) => html`<th scope="col">${heading}</th>`)}
            <td></td>
          </tr>
        </thead>
        <tbody>
          ${fields.map(row)}
        </tbody>
      </table>
    </div>
    <div><button type="button" class="small" @click=${add}>${icon('plus')}Add a field</button></div>`;
}

function settings(session: Session, file: DraftFile): TemplateResult {
  const { keys, path } = file;
  const { detected = {}, choices = {}, fields = [] } = session.runner.files.get(file.name)?.description ?? {};
  const found = (key: string): string => (detected.type === 'work' ? String(detected[key] ?? '') : '');
  const typed = (...steps: Path): string =>
    [valueAt(session.draft.tree, [...path, ...steps])]
      .flatMap((tree) => (typeof tree === 'string' ? tree : list(tree)))
      .filter((item) => typeof item === 'string')
      .join(', ');
  const items = (text: string): string[] =>
    text
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean);
  const [field, values] = [typed('recordType', 'field'), typed('recordType', 'values')];
  const filter = (name: string, texts: string): void =>
    changer(session, file, 'recordType')(name && { field: name, values: items(texts) });
  const named = (names: readonly string[]): Choice[] => names.map((name) => [name, '']);
  const choice = ([key, label, all]: (typeof CHOICES)[number]): TemplateResult => {
    const guess = keys[key] === undefined && all.find(([value]) => value === found(key));
    return selectField(
      label,
      keys[key],
      [['', guess ? `Automatic (${guess[1]})` : 'Automatic'], ...all],
      changer(session, file, key),
    );
  };
  return html`<div class="form layout-settings">
    ${CHOICES.map(choice)}
    ${keys.copybook ? textField('Alternatives to read', typed('redefines'), (text) => changer(session, file, 'redefines')(text.trim() && items(text)), { whenDone: true, code: true, placeholder: found('redefines'), suggestions: named(choices.redefines ?? []) }) : html`<span></span>`}
    ${SIZES.map(([key, label]) => textField(label, keys[key], changer(session, file, key), { numeric: true, placeholder: key === 'recordLength' ? found(key) : '0' }))}
    ${textField('Record type field', field, (name) => filter(name.trim(), values), { whenDone: true, code: true, placeholder: 'all records', suggestions: named(fields.map(({ name }) => name)) })}
    ${field ? textField('Record types to read', values, (texts) => filter(field, texts), { whenDone: true, code: true, placeholder: 'such as 1, 2' }) : nothing}
  </div>`;
}

/** `recordsOf` gives the file's records as they are decoded now. */
export function recordLayoutDialog(
  session: Session,
  name: string,
  recordsOf: (file: DraftFile) => GridSource | undefined,
): void {
  const sample = new Answer<Uint8Array>(() => dialog.redraw());
  const preview = (file: DraftFile): unknown => {
    const { keys } = file;
    const isDescribed = hasRecordLayout(file) || session.runner.files.get(name)?.description?.detected.type === 'work';
    const records = isDescribed && recordsOf(file);
    if (records)
      return html`<h3>${counted(records.count, 'record')}</h3>
        <ff-data-grid .source=${{ ...records, details: undefined }}></ff-data-grid>`;
    const [id, start, length] = [
      session.content.data[keys.path ?? ''],
      Number(keys.skipStart) || 0,
      Math.max(0, Math.floor(Number(keys.recordLength))) || undefined,
    ];
    const bytes = sample.to([id, start, length], async () => {
      const blob = id ? await loadData(id) : undefined;
      return blob && new Uint8Array(await rawSample(blob, start, length));
    });
    return (
      bytes &&
      html`<h3>The first bytes</h3>
        ${rawBytes(bytes, length, keys.encoding)}`
    );
  };
  layoutEditing.set(session, name);
  const dialog = openDialog({
    title: `Record layout of ${name}`,
    size: 'wide',
    session,
    closed: () => layoutEditing.delete(session),
    body: (own) => {
      const file = session.draft.files.find((each) => each.name === name);
      if (!file) return undefined;
      const { type, header } = session.runner.files.get(name)?.description?.detected ?? {};
      const isHeaded = type === 'work' && header === true;
      const isListed = !isHeaded && LAYOUT_KEYS.every((key) => file.keys[key] === undefined);
      const problems = session.runner.diagnosticsAt(file.path).filter(({ code }) => code !== 'no-layout');
      return html`<div class="record-layout">
          ${isHeaded && !hasRecordLayout(file) ? html`<p>The fields come from the file's header records.</p>` : layoutSource(session, file)}
          ${isListed ? fieldList(session, file) : nothing} ${settings(session, file)}
          <div aria-live="polite">${problemList(session, problems)}</div>
          ${preview(file)}
        </div>
        ${doneButton(own)}`;
    },
  });
}
