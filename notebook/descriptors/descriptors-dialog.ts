import { html, nothing, type TemplateResult } from 'lit';
import { listed, named, type Path, quoted, splitPart } from '../../core/index.ts';
import { type FieldDescription } from '../../datasets/index.ts';
import { doneButton, openDialog } from '../controls/dialog.ts';
import { type Choice, select, textField, textInput } from '../controls/form.ts';
import { icon, iconButton } from '../controls/icons.ts';
import { menuButton, type MenuEntry } from '../controls/menu.ts';
import { toast } from '../controls/toast.ts';
import { type DraftFile, isTrue, list, mapping, valueAt } from '../document/draft.ts';
import { set } from '../document/edits.ts';
import { descriptorText } from '../document/fields.ts';
import { renameField } from '../document/uses.ts';
import { offeredExits } from '../exits/offered.ts';
import { type Session } from '../session/session.ts';
import { FORMAT_SUGGESTIONS } from '../worksheet/formats.ts';

interface Editor {
  readonly session: Session;
  readonly file: DraftFile;
  /** The file's own fields, and the descriptors that can be derived from them now. */
  readonly stored: readonly FieldDescription[];
  readonly derived: readonly FieldDescription[];
  readonly declared: readonly Declared[];
  readonly offered?: Awaited<ReturnType<typeof offeredExits>>;
}

interface Declared {
  readonly path: Path;
  readonly name: string;
  readonly of: readonly string[];
  readonly phonetic: boolean;
  readonly exit?: string;
  readonly format?: string;
}

function declaredIn(session: Session, file: DraftFile): Declared[] {
  const at = [...file.path, 'descriptors'];
  return list(valueAt(session.draft.tree, at)).map((tree, i) => {
    const keys = mapping(tree);
    const [name = '', phonetic, exit, format] = ['name', 'phonetic', 'exit', 'format'].map((key) =>
      typeof keys[key] === 'string' ? keys[key] : undefined,
    );
    const of = [keys.of].flat().filter((each) => typeof each === 'string');
    return { path: [...at, i], name, of, phonetic: isTrue(phonetic), exit, format };
  });
}

function kindText({ exit, phonetic, of }: Declared): string {
  return exit ? 'Hyperdescriptor' : phonetic ? 'Phonetic' : of.length > 1 ? 'Superdescriptor' : 'Subdescriptor';
}

function parentsFor({ stored }: Editor, { phonetic, exit }: Partial<Declared>): FieldDescription[] {
  return stored.filter(({ format }) => (phonetic ? format.startsWith('A') : exit || !format.startsWith('F')));
}

function partRows(editor: Editor, descriptor: Declared): TemplateResult {
  const { path, name, of, phonetic, exit } = descriptor;
  const parents = parentsFor(editor, descriptor);
  const write = (parts: readonly string[]): void =>
    editor.session.edit(`the fields of ${name}`, [set([...path, 'of'], parts.length === 1 ? parts[0] : [...parts])]);
  const rows = of.map((typed, i) => {
    const { name: field, range } = splitPart(typed);
    const part = (chosen: string, positions = ''): void =>
      write(of.with(i, positions ? `${chosen}(${positions})` : chosen));
    const cut = (text: string): void =>
      part(
        field,
        text
          .replace(/[^\d]+/g, ' ')
          .trim()
          .replace(/^(\d+)$/, '$1 $1')
          .replaceAll(' ', '-'),
      );
    const choices = parents.map((each): Choice => [each.name, `${each.name} (${each.format})`]);
    const current = named(field, parents, (each) => each.name).at(0)?.name ?? field;
    return html`<div class="descriptor-part">
      ${select(`Field ${i + 1} of ${name}`, current, choices, (chosen) => part(chosen, range))}
      ${phonetic || exit ? nothing : html`<label>characters ${textInput(`Characters of field ${i + 1} of ${name}`, range, cut, { whenDone: true, code: true, placeholder: 'all' })}</label>`}
      ${of.length > 1 ? iconButton('x', `Remove field ${i + 1} of ${name}`, () => write(of.toSpliced(i, 1))) : nothing}
    </div>`;
  });
  const more = (): MenuEntry[] =>
    parents.map((each) => ({ label: each.name, hint: each.format, act: () => write([...of, each.name]) }));
  return html`${rows}${phonetic ? nothing : menuButton('Add a part', more, html`${icon('plus')}Add a part`, 'small')}`;
}

function valuesText(field?: FieldDescription): string {
  const values = field?.range?.join(' to ') ?? field?.examples?.map(quoted).join(', ');
  return field && values ? `${field.format}${'*'.repeat(field.dimensions ?? 0)}: ${values}` : '';
}

/** The transactions that name it follow. */
function rename({ session, file, stored, derived }: Editor, { path, name }: Declared, next: string): void {
  const others = [...stored, ...derived].filter((each) => each.name !== name);
  if (named(next, others, (each) => each.name).length) return toast(`${file.name} already has a field named ${next}.`);
  const uses = session.draft.transactions.flatMap((transaction) => {
    const fields = session.fields(transaction);
    const field = fields.all.find(
      (each) => each.file === file.name && each.name === name && each.description?.descriptor,
    );
    return field ? renameField(transaction, fields, field, next) : [];
  });
  if (next) session.edit(`renaming ${name}`, [set([...path, 'name'], next), ...uses]);
}

function descriptorRow(editor: Editor, descriptor: Declared): TemplateResult {
  const { session, file, derived, declared, offered } = editor;
  const { path, name, phonetic, exit, format } = descriptor;
  const change = (key: string) => (text: string) =>
    text.trim() && session.edit(`the ${key} of ${name}`, [set([...path, key], text.trim())]);
  const remove = (): void =>
    session.edit(`removing ${name}`, [set(declared.length > 1 ? path : [...file.path, 'descriptors'], undefined)]);
  const exits = offered?.exits.map((each) => [each.name, each.description ?? ''] as const);
  const hint = phonetic
    ? `Search with ${name} = 'the word as it sounds'`
    : exit
      ? offered?.problem
      : valuesText(derived.find((each) => each.name === name));
  return html`<li>
    <div>
      ${textField(kindText(descriptor), name, (text) => rename(editor, descriptor, text.trim()), { whenDone: true, code: true })}
    </div>
    <div class="descriptor-parts">
      ${partRows(editor, descriptor)}
      ${exit ? html`<div class="descriptor-part">${textField('Exit', exit, change('exit'), { whenDone: true, code: true, suggestions: exits })}${textField('Format', format, change('format'), { whenDone: true, code: true, suggestions: FORMAT_SUGGESTIONS })}</div>` : nothing}
      ${hint ? html`<small class="faint">${hint}</small>` : nothing}
      ${session.runner.diagnosticsAt(path).map(({ severity, message }) => html`<small class="descriptor-${severity}" role="status">${message}</small>`)}
    </div>
    ${iconButton('x', `Remove ${name}`, remove)}
  </li>`;
}

function addButtons(editor: Editor): TemplateResult[] {
  const { session, file, stored, derived, declared, offered } = editor;
  const add = (base: string, keys: Record<string, string | boolean>): void => {
    const taken = [...stored, ...derived, ...declared];
    let name = base;
    for (let n = 2; named(name, taken, (each) => each.name).length; n++) name = `${base}-${n}`;
    // A file that is only a path has no keys to add to yet.
    const keyed =
      typeof valueAt(session.draft.tree, file.path) === 'string' ? [set(file.path, { path: file.keys.path })] : [];
    session.edit(`adding ${name}`, [...keyed, set([...file.path, 'descriptors', declared.length], { name, ...keys })]);
  };
  const button = (label: string, kind: Partial<Declared>, act: (field: FieldDescription) => void): TemplateResult => {
    const entries = (): MenuEntry[] =>
      parentsFor(editor, kind).map((field) => ({ label: field.name, hint: field.format, act: () => act(field) }));
    return menuButton(label, entries, html`${icon('plus')}${label}`, 'small');
  };
  const exit = offered?.exits.at(0)?.name ?? 'my-exit';
  return [
    button('Sound of a field', { phonetic: true }, ({ name }) => add(`${name}-PH`, { of: name, phonetic: true })),
    button('Parts of fields', {}, ({ name }) => add(`${name}-PART`, { of: name })),
    button('Worked out by an exit', { exit }, ({ name }) => add(`${name}-HYPER`, { of: name, exit, format: 'A' })),
  ];
}

/** A file's key fields and descriptors. Those that the notebook declares can be changed. */
export function descriptorsDialog(session: Session, name: string): void {
  let offered: Editor['offered'];
  const dialog = openDialog({
    title: `Descriptors of ${name}`,
    size: 'wide',
    session,
    body: (own) => {
      const file = session.draft.files.find((each) => each.name === name);
      if (!file) return undefined;
      const fields = session.runner.files.get(name)?.description?.fields ?? [];
      const [stored, derived] = [fields.filter((each) => !each.descriptor), fields.filter((each) => each.descriptor)];
      const declared = declaredIn(session, file);
      const editor = { session, file, stored, derived, declared, offered };
      const keys = stored.filter(({ key }) => key).map((each) => each.name);
      const ofDdm = file.keys.ddm
        ? derived.filter((each) => !named(each.name, declared, (other) => other.name).length)
        : [];
      return html`<p class="explanation">
          A descriptor is derived from the file's fields. Every transaction on the file can select by it and, unless it
          is phonetic, print and sort it.
          ${keys.length ? `Key fields, as marked in the dictionary: ${listed(keys, 'and')}.` : ''}
        </p>
        <ul class="descriptors">
          ${ofDdm.map((each) => html`<li><span class="code">${each.name}</span><span class="faint">From the DDM · ${descriptorText(each)}</span></li>`)}
          ${declared.map((each) => descriptorRow(editor, each))}
        </ul>
        <div class="descriptor-additions">${addButtons(editor)}</div>
        ${doneButton(own)}`;
    },
  });
  void offeredExits().then((found) => ((offered = found), dialog.redraw()));
}
