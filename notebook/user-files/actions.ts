// What can be done to a user file, from its row in the list and from its own page.
import { html, nothing } from 'lit';
import { counted, receiptText } from '../../core/index.ts';
import { checkbox, type Choice, selectField, textField } from '../controls/form.ts';
import { attempt } from '../controls/local-files.ts';
import { type MenuEntry, type MenuItem } from '../controls/menu.ts';
import { toast } from '../controls/toast.ts';
import { when } from '../pages/when.ts';
import { confirmDialog, formDialog } from '../team/form-dialog.ts';
import { me } from '../team/me.ts';
import { copyDialog, exportFile, moveDialog, otherHome } from './copies.ts';
import { createDialog } from './create-dialog.ts';
import { type FileRef, HOMES, isReadable, type PlacedFile } from './shapes.ts';
import { MAINTENANCE_STARTS, startAddress, type StartKind } from './starts.ts';
import { changing, homes, task } from './tasks.ts';
import { UploadPart } from './upload-part.ts';
import { changeInWords, pageOf } from './words.ts';

/** Goes to the file that a dialog has made. */
export function showMade(what: string, making: () => Promise<FileRef | undefined>): Promise<void> {
  return attempt(what, async () => {
    const made = await making();
    if (made) location.hash = pageOf(made);
  });
}

export function retrieve(file: FileRef): Promise<void> {
  return attempt(`retrieve ${file.name}`, async () => {
    const { count } = await changing(file, task('retrieve', file));
    toast(`Retrieved ${file.name}, with ${counted(count, 'record')}.`);
  });
}

/** Only the owner can take back another's change. */
export function mayUndo({ lastChange, isOwn }: PlacedFile): boolean {
  return lastChange !== undefined && (isOwn || lastChange.user === me()?.user.name);
}

export function undoDialog(file: PlacedFile): Promise<boolean> {
  const { name, lastChange, revision } = file;
  if (!lastChange) return Promise.resolve(false);
  const by = lastChange.user ? `, by ${lastChange.user}` : '';
  const text = `This takes back ${changeInWords(lastChange)} (${when(Date.parse(lastChange.at))}${by}). It cannot be redone.`;
  return confirmDialog(`Undo the last change to ${name}?`, text, 'Undo it', async () => {
    await changing(file, task('undo', file, revision));
    toast(`Took back ${changeInWords(lastChange)}.`);
  });
}

export function describeDialog(file: PlacedFile): Promise<boolean> {
  const form = { description: file.description ?? '', expires: file.expires ?? '' };
  const hint = 'After that day it cannot be used, and in time it is purged. Leave it empty to keep the file.';
  return formDialog({
    title: `Describe ${file.name}`,
    submit: 'Save',
    body: () =>
      html`<div class="file-form">
        ${textField('What it holds', form.description, (text) => (form.description = text))}
        ${textField('Last day', form.expires, (text) => (form.expires = text), { type: 'date', hint })}
      </div>`,
    act: () => {
      const expires = form.expires === (file.expires ?? '') ? undefined : form.expires || null;
      return changing(file, task('describe', file, { description: form.description.trim(), expires }));
    },
  });
}

export async function removeDialog(file: PlacedFile, what: 'clear' | 'delete'): Promise<void> {
  const { name, count, status } = file;
  const isLast = status === 'deleted';
  let forGood = isLast;
  const [verb, records] = [what === 'clear' ? 'Clear' : 'Delete', counted(count, 'record')];
  const text =
    what === 'clear'
      ? `This removes its ${records}, and keeps its fields.`
      : `This removes the file, with its ${records}.`;
  const isDone = await formDialog({
    title: `${verb} ${name}${isLast ? ' for good' : ''}?`,
    submit: isLast ? 'Delete for good' : verb,
    danger: true,
    body: () =>
      html`<div class="file-form">
        <p>
          ${text}
          ${forGood ? 'It cannot be undone.' : 'That can be retrieved for a time, and takes up room until then.'}
        </p>
        ${isLast ? nothing : checkbox('For good, with no retrieval', forGood, (on) => (forGood = on))}
      </div>`,
    act: () => changing<unknown>(file, task(what, file, { forGood })),
  });
  if (!isDone) return;
  if (what === 'delete' && forGood && location.hash.startsWith('#/user-files/')) location.hash = '#/user-files';
  const done = `${what === 'clear' ? 'Cleared' : 'Deleted'} ${name}`;
  toast(
    `${done}${forGood ? ' for good' : ''}.`,
    forGood ? undefined : { label: 'Retrieve', act: () => retrieve(file) },
  );
}

/** Adds the records of a data file, whose columns are found by their names. */
export function loadDialog(file: PlacedFile, dropped?: File): Promise<boolean> {
  let [mode, redraw]: ['append' | 'replace', () => void] = ['append', () => undefined];
  const part = new UploadPart(() => redraw());
  const modes: Choice[] = [['append', 'Keep them, and add the new ones']];
  if (file.may.includes('delete')) modes.push(['replace', 'Replace them']);
  if (dropped) void part.take({ file: dropped });
  return formDialog({
    title: `Load records into ${file.name}`,
    submit: 'Load',
    body: (dialog) => {
      redraw = dialog.redraw;
      return html`<div class="file-form">
        ${part.show()}
        ${file.count ? selectField(`Its ${counted(file.count, 'record')} so far`, mode, modes, (value) => (mode = value as typeof mode)) : nothing}
        <p class="explanation">The data file needs the columns ${file.fields.map(({ name }) => name).join(', ')}.</p>
      </div>`;
    },
    act: async () => toast(receiptText(await changing(file, task('load', file, mode, part.ready())))),
  });
}

function start(label: string, kind: StartKind, file: PlacedFile): MenuItem {
  return { label, act: () => (location.hash = startAddress(kind, file)) };
}

/** Whether a notebook that names it would read it. */
export function isUsable(file: PlacedFile): boolean {
  return isReadable(file) && !file.isHidden;
}

export function changeEntries(file: PlacedFile): MenuItem[] {
  if (!isReadable(file)) return [];
  const starts = Object.entries(MAINTENANCE_STARTS)
    .filter(([, [, right]]) => file.may.includes(right) && isUsable(file))
    .map(([kind, [label]]) => start(label, kind as StartKind, file));
  const load = { label: 'Load records from a data file…', act: () => loadDialog(file) };
  return [...starts, ...(file.may.includes('add') ? [load] : [])];
}

/** All but the ways to start a report or a change. */
export function managingEntries(file: PlacedFile): MenuEntry[] {
  const { isOwn, status, keptUntil } = file;
  const readable = isReadable(file);
  const only = (isOffered: unknown, label: string, act: () => unknown): MenuItem[] =>
    isOffered ? [{ label, act }] : [];
  const groups = [
    [
      ...(isUsable(file) ? [start('Open its log as a report', 'log', file)] : []),
      ...only(mayUndo(file), 'Undo the last change…', () => undoDialog(file)),
      ...only(isOwn && status !== 'deleted', 'Description and expiry…', () => describeDialog(file)),
    ],
    [
      ...only(readable, 'Make a copy…', () => showMade('copy it', () => copyDialog(file))),
      { label: 'New file with this layout…', act: () => showMade('make it', () => createDialog({ like: file })) },
      ...only(readable && isOwn && homes().length > 1, `Move to ${HOMES[otherHome(file)].toLowerCase()}…`, () =>
        showMade('move it', () => moveDialog(file)),
      ),
      ...only(readable, 'Export', () => exportFile(file)),
    ],
    [
      ...only(isOwn && keptUntil && (status === 'cleared' || status === 'deleted'), 'Retrieve', () => retrieve(file)),
      ...only(isOwn && readable && file.count, 'Clear its records…', () => removeDialog(file, 'clear')),
      ...only(isOwn, status === 'deleted' ? 'Delete for good…' : 'Delete…', () => removeDialog(file, 'delete')),
    ],
  ];
  return groups.filter(({ length }) => length).flatMap((group, i) => (i ? ['', ...group] : group));
}

export function allEntries(file: PlacedFile): MenuEntry[] {
  const first = [...(isUsable(file) ? [start('New report', 'report', file)] : []), ...changeEntries(file)];
  return [...first, ...(first.length ? [''] : []), ...managingEntries(file)];
}
