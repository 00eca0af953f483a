// A job of an open notebook, as it is on the page.
import { listed } from '../../core/index.ts';
import { baseName } from '../document/additions.ts';
import { type DraftTransaction, entryOf, valueAt } from '../document/draft.ts';
import { whyKept } from '../libraries/kept-data.ts';
import { appliedChanges, outgoingReport } from '../report/current.ts';
import { partName } from '../report/curl.ts';
import { uploadsFor } from '../report/outputs.ts';
import { chainOf, inputValues } from '../session/chain.ts';
import { logoPaths } from '../session/logos.ts';
import { type Session } from '../session/session.ts';
import { loadData } from '../store/data.ts';
import { byteSize } from '../team/parts.ts';
import { destinationOf } from '../user-files/destination-cell.ts';
import { jobDialog } from './job-dialog.ts';

/** A path that this browser has no data for is left to the server, which may have it in its data folder. */
async function formOf(session: Session, transaction: DraftTransaction): Promise<{ form: FormData; sent: File[] }> {
  const { content, draft } = session;
  const parts = [
    ...uploadsFor(session, transaction).map(([name, path]) => [`file.${partName(name)}`, path]),
    ...logoPaths([...chainOf(draft, transaction), transaction]).map((path) => [
      `logo.${path.replaceAll('=', '%3D')}`,
      path,
    ]),
  ];
  const [form, sent] = [new FormData(), [] as File[]];
  form.set('notebook', new Blob([content.text]), 'notebook.fanfold.yaml');
  for (const [part, path] of parts) {
    const id = entryOf(content.data, path);
    const blob = id === undefined ? undefined : await loadData(id);
    if (!blob && whyKept(session.link, path))
      throw new Error('Only a saved version can read the data of a locked notebook.');
    if (blob) form.set(part, sent[sent.push(new File([blob], baseName(path))) - 1]);
  }
  // As a file, a part keeps its line breaks as they are.
  for (const { record, field, value } of appliedChanges(session, transaction))
    form.set(`change.${record}.${field}`, new Blob([value]), 'value');
  return { form, sent };
}

export async function runAsJob(session: Session, transaction: DraftTransaction): Promise<void> {
  const { link, draft, changes } = session;
  const { name, keys } = transaction;
  // The numbers of the changed records are those of the latest run.
  if (changes.held(name).length) await outgoingReport(session, transaction);
  const inputs = Object.entries(inputValues(session, transaction)).map(([input, value]) => [`input.${input}`, value]);
  const query = new URLSearchParams([['transaction', name], ...inputs]);
  const sends = valueAt(transaction.tree, ['destination', 'name']);
  const common = {
    title: keys.title ?? (draft.transactions.length > 1 ? name : session.title),
    sends: typeof sends === 'string' ? sends : undefined,
    writes: destinationOf(transaction).userFile || undefined,
    query,
  };
  const version =
    link?.entry && !link.isChanged && !link.entry.draft && !changes.held(name).length ? link.entry.version : null;
  const hasOwnData = link && Object.keys(session.content.data).some((path) => !entryOf(link.origin.attached, path));
  if (link && version && !hasOwnData) {
    for (const [key, value] of Object.entries({ library: link.origin.library, notebook: link.origin.name, version }))
      query.set(key, String(value));
    return jobDialog({ ...common, about: `The server runs version ${version}, with the inputs as they are here.` });
  }
  const { form, sent } = await formOf(session, transaction);
  const data = listed(
    sent.map((file) => `${file.name} (${byteSize(file.size)})`),
    'and',
  );
  return jobDialog({
    ...common,
    body: form,
    about: `The notebook goes to the server as it is now${sent.length ? `, with ${data}` : ''}.`,
  });
}
