import { html, nothing } from 'lit';
import { checkbox, type Choice, selectField, textField } from '../controls/form.ts';
import { toast } from '../controls/toast.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { readersOf } from '../document/readers.ts';
import type { Session } from '../session/session.ts';
import { loadData } from '../store/data.ts';
import { api, path } from '../team/api.ts';
import { formDialog } from '../team/form-dialog.ts';
import { addressOf } from '../team/place.ts';
import { hasStatus } from '../team/refusal.ts';
import { definitionForm } from './shared-files.ts';

/** The data that this browser has for the paths that the notebook's files name. */
async function uploadsOf({ draft, content }: Session): Promise<(readonly [string, Blob])[]> {
  const paths = new Set(draft.files.flatMap(({ keys }) => [keys.path, keys.copybook, keys.ddm]));
  const held = Object.entries(content.data).filter(([name]) => paths.has(name));
  const loaded = await Promise.all(held.map(async ([name, id]) => [name, await loadData(id)] as const));
  return loaded.flatMap(([name, blob]) => (blob ? [[name, blob] as const] : []));
}

export async function publishSuperfile(session: Session, transaction: DraftTransaction): Promise<void> {
  const form = { name: transaction.name, description: '', template: '', replace: false };
  let isTaken = false;
  const readers = readersOf(session.draft, transaction).map(({ name }): Choice => [name, name]);
  const act = async (): Promise<void> => {
    const [name, uploads] = [form.name.trim(), await uploadsOf(session)];
    const view = { kind: 'superfile', notebook: session.content.text, transaction: transaction.name };
    const [description, template] = [form.description.trim() || undefined, form.template || undefined];
    if (isTaken && form.replace) {
      const body = definitionForm({ ...view, description, template: template ?? null }, uploads);
      return void (await api.patch(path`shared-files/${name}/definition`, body));
    }
    await api
      .post('shared-files', definitionForm({ name, ...view, description, template }, uploads))
      .catch((thrown: unknown) => {
        isTaken = hasStatus(thrown, 409);
        throw thrown;
      });
  };
  const rename = (text: string): unknown => ([form.name, form.replace, isTaken] = [text, false, false]);
  const isDone = await formDialog({
    title: `Publish ${transaction.name} as a superfile`,
    submit: 'Publish',
    act,
    body: () =>
      html`<div class="file-form">
        <p class="explanation">
          Its users get only the fields that ${transaction.name} prints, of the records that it selects. A selection may
          use *USER and *GROUP. The notebook and its data are copied to the server as they are now.
        </p>
        ${textField('Name', form.name, rename)}
        ${textField('Description', form.description, (text) => (form.description = text))}
        ${readers.length ? selectField('Users start from', form.template, [['', 'Its own worksheet'], ...readers], (name) => (form.template = name)) : nothing}
        ${isTaken ? checkbox('Replace the file of that name, and keep its grants', form.replace, (on) => (form.replace = on)) : nothing}
      </div>`,
  });
  const grant = (): unknown => (location.hash = addressOf('admin', 'files', form.name.trim()));
  if (isDone) toast(`Published ${form.name.trim()}.`, { label: 'Grant it', act: grant });
}
