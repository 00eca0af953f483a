// A whole user file on its way to another place: the server, this browser, another name, or the disk.
import { html, nothing } from 'lit';
import { counted } from '../../core/index.ts';
import { textField } from '../controls/form.ts';
import { attempt, fileNameFor, saveAs } from '../controls/local-files.ts';
import { toast } from '../controls/toast.ts';
import { freeName } from '../document/additions.ts';
import { formDialog } from '../team/form-dialog.ts';
import { homeField } from './home-field.ts';
import { AT_HOME, type FileRef, type Home, HOMES, type PlacedFile, ownName } from './shapes.ts';
import { changing, homes, listing, task } from './tasks.ts';

const ENDING = '.fanfold-file';

export function isExported({ name }: File): boolean {
  return name.toLowerCase().endsWith(ENDING);
}

export function exportFile(file: FileRef): Promise<void> {
  return attempt('export it', async () => saveAs(await task('pack', file), fileNameFor(file.name) + ENDING));
}

export function otherHome({ home }: FileRef): Home {
  return home === 'server' ? 'browser' : 'server';
}

interface Asking {
  readonly title: string;
  readonly submit: string;
  readonly name: string;
  /** Without it, the user chooses. */
  readonly home?: Home;
  readonly text?: unknown;
  readonly act: (to: FileRef) => Promise<FileRef>;
}

async function askWhere({ title, submit, name, home, text, act }: Asking): Promise<FileRef | undefined> {
  const form = { name, home: home ?? homes()[0] };
  let made: FileRef | undefined;
  await formDialog({
    title,
    submit,
    body: () =>
      html`<div class="file-form">
        ${text ? html`<p>${text}</p>` : nothing}
        ${textField(home ? `Name ${AT_HOME[home]}` : 'Name', form.name, (typed) => (form.name = typed.toUpperCase()))}
        ${home ? nothing : homeField(form)}
      </div>`,
    act: async () => {
      const to = { ...form, name: form.name.trim() };
      if (!to.name) throw new Error('The file needs a name.');
      made = await changing(to, act(to));
    },
  });
  return made;
}

async function unusedName(wanted: string): Promise<string> {
  const { files } = await listing();
  return freeName(
    wanted,
    files.map(({ name }) => name),
  );
}

export async function importDialog(file: File): Promise<FileRef | undefined> {
  const name = await unusedName(file.name.slice(0, -ENDING.length));
  return askWhere({ title: `Import ${file.name}`, submit: 'Import', name, act: (to) => task('unpack', to, file) });
}

export async function copyDialog(file: PlacedFile): Promise<FileRef | undefined> {
  const name = await unusedName(ownName(file.name));
  return askWhere({ title: `Copy ${file.name}`, submit: 'Copy', name, act: (to) => task('copy', file, to) });
}

export async function moveDialog(file: PlacedFile): Promise<FileRef | undefined> {
  const home = otherHome(file);
  const consequence = {
    server: 'There, library notebooks, jobs and your other browsers can use it, and you can share it.',
    browser: 'Library notebooks, jobs and those you share it with can then no longer use it.',
  }[home];
  const moved = await askWhere({
    title: `Move ${file.name} to ${HOMES[home].toLowerCase()}`,
    submit: 'Move',
    name: file.name,
    home,
    text: `${consequence} It is removed from ${HOMES[file.home].toLowerCase()} only once the copy has all of its ${counted(file.count, 'record')}. Its log and its last change for Undo do not come along.`,
    act: (to) => changing(file, task('move', file, to)),
  });
  if (moved) toast(`${moved.name} is now ${AT_HOME[home]}.`);
  return moved;
}
