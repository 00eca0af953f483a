import { html, nothing } from 'lit';
import { type Choice, selectField, textField } from '../controls/form.ts';
import { freeName, stem } from '../document/additions.ts';
import { dictionaryOf, sharedFiles } from '../shared-files/shared-files.ts';
import { formDialog } from '../team/form-dialog.ts';
import { failure } from '../team/loaded.ts';
import { emptyRow, fieldEditor, type FieldRow, fieldsProblem, filled } from './field-editor.ts';
import { homeField } from './home-field.ts';
import { type FileRef, isReadable, type NewField } from './shapes.ts';
import { changing, homes, listing, task } from './tasks.ts';
import { UploadPart } from './upload-part.ts';

/** What a new file starts from. With neither, its fields are typed. */
export interface Start {
  readonly file?: File;
  readonly like?: { readonly name: string; readonly fields: readonly NewField[] };
}

type Layout = readonly [label: string, fields: () => Promise<readonly NewField[]>];

/** A user file's fields do not repeat, and it has no descriptors. */
export function layoutOf(fields: readonly (NewField & { dimensions?: number; descriptor?: string })[]): NewField[] {
  return fields
    .filter(({ descriptor }) => !descriptor)
    .map(({ name, format, key, unique, required, heading, mask, description }) => ({
      name,
      format,
      key,
      unique,
      required,
      heading,
      mask,
      description,
    }));
}

async function layouts(): Promise<{ taken: string[]; all: Layout[] }> {
  const { files } = await listing();
  const shared = homes().includes('server') ? await sharedFiles().catch(() => []) : [];
  const all = [
    ...files
      .filter((file) => isReadable(file) && !file.isHidden)
      .map(({ name, fields }): Layout => [name, () => Promise.resolve(fields)]),
    ...shared
      .filter(({ rights }) => rights.includes('R'))
      .map(({ name }): Layout => [`${name} (shared)`, async () => (await dictionaryOf(name)).fields]),
  ];
  return { taken: files.map(({ name }) => name), all };
}

/** Resolves with the new file, if one was made. */
export async function createDialog({ file, like }: Start = {}): Promise<FileRef | undefined> {
  const { taken, all } = await layouts();
  if (like) all.unshift([like.name, () => Promise.resolve(like.fields)]);
  const form = { name: '', description: '', home: homes()[0], start: file ? 'upload' : like ? '0' : '' };
  let rows: FieldRow[] = like ? layoutOf(like.fields) : [emptyRow()];
  let [redraw, suggested, thrown]: [() => void, string, unknown?] = [() => undefined, ''];
  let made: FileRef | undefined;
  const part = new UploadPart((found) => {
    rows = found?.fields.map((field) => ({ ...field, from: field.name })) ?? [];
    if (form.name === suggested)
      form.name = suggested = freeName(part.upload?.keys?.table ?? stem(part.upload?.file.name ?? ''), taken);
    redraw();
  });
  const startFrom = async (start: string): Promise<void> => {
    // What was copied from a layout can be typed on.
    rows = start || !rows.length ? [] : rows.map((row) => ({ ...row, from: undefined }));
    [form.start, thrown] = [start, undefined];
    if (start === 'upload') return part.upload && part.take(part.upload);
    const fields = start ? await all[Number(start)][1]().catch((error: unknown) => ((thrown = error), [])) : rows;
    if (form.start === start) rows = fields.length ? layoutOf(fields) : [emptyRow()];
    redraw();
  };
  const starts: Choice[] = [
    ['', 'Fields that I type'],
    ['upload', 'A data file, with its records'],
    ...all.map(([label], i): Choice => [String(i), `The layout of ${label}`]),
  ];
  if (file) void part.take({ file });
  await formDialog({
    title: 'New user file',
    submit: 'Create',
    size: 'wide',
    body: (dialog) => {
      redraw = dialog.redraw;
      return html`<div class="form thirds">
          ${textField('Name', form.name, (text) => (form.name = text.toUpperCase()), { placeholder: 'Such as PRICES' })}
          ${selectField('Start from', form.start, starts, startFrom)} ${homeField(form)}
          <div class="whole">${textField('What it holds', form.description, (text) => (form.description = text))}</div>
        </div>
        ${form.start === 'upload' ? part.show() : failure(thrown)}
        ${rows.length ? fieldEditor(rows, form.start !== 'upload', redraw) : nothing}`;
    },
    act: async () => {
      const upload = form.start === 'upload' ? part.ready() : undefined;
      const problem = form.name.trim() ? fieldsProblem(rows) : 'The file needs a name.';
      if (problem) throw new Error(problem);
      const fields = filled(rows).map((row) => ({ ...row, name: row.name.trim() }));
      const asked = { home: form.home, name: form.name.trim(), description: form.description.trim() || undefined };
      made = await changing(asked, task('create', { ...asked, fields, upload }));
    },
  });
  return made;
}
