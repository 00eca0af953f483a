import { isUtf8 } from 'node:buffer';
import { type Change, fault, FanfoldError, named } from '../../core/index.ts';
import { type CatalogSources, type NamedBytes } from '../../datasets/index.ts';
import { pathsWithin } from '../files/read-file.ts';
import { CHANGE_ADVICE, changeOf } from '../runs/changes.ts';
import { environmentOf } from '../runs/environment.ts';
import { openNotebook, type OpenNotebook } from '../runs/open-notebook.ts';
import { notebookOf, type Run } from '../runs/run-notebook.ts';
import { type Lent, type Task } from './messages.ts';

/** The code of a fault in the request itself, rather than in its notebook or data. */
export const BAD_REQUEST = 'bad-request';

function badRequest(message: string): FanfoldError {
  return fault(BAD_REQUEST, message);
}

async function partsOf({ body, contentType }: Task): Promise<Map<string, NamedBytes>> {
  if (!/^multipart\/form-data/i.test(contentType))
    return new Map(body.length ? [['notebook', { name: 'notebook', bytes: body }]] : []);
  const form = await new Response(body, { headers: { 'Content-Type': contentType } }).formData().catch(() => {
    throw badRequest('The body is not the multipart form that its Content-Type says.');
  });
  const parts = new Map<string, NamedBytes>();
  for (const [key, value] of form as unknown as Iterable<[string, string | File]>) {
    if (parts.has(key)) throw badRequest(`The form has two parts named ${key}.`);
    if (!/^(notebook$|file\.|logo\.|change\.)/.test(key))
      throw badRequest(
        `The form has a part ${key}, but takes only notebook, file.NAME, logo.PATH and change.RECORD.FIELD. Inputs go in the query.`,
      );
    // A part with no file name has been decoded as UTF-8 already, and any other byte is lost.
    if (typeof value === 'string' && value.includes('\ufffd'))
      throw badRequest(`The part ${key} is not UTF-8. Send it as a file, with a file name.`);
    const bytes =
      typeof value === 'string' ? new TextEncoder().encode(value) : new Uint8Array(await value.arrayBuffer());
    parts.set(key, { name: typeof value === 'string' || ['', 'blob'].includes(value.name) ? key : value.name, bytes });
  }
  return parts;
}

function changesIn(parts: ReadonlyMap<string, NamedBytes>): Change[] {
  return [...parts].flatMap(([key, { bytes }]) => {
    if (!key.startsWith('change.')) return [];
    if (!isUtf8(bytes)) throw badRequest(`The part ${key} is not UTF-8.`);
    const change = changeOf(key.slice('change.'.length), new TextDecoder().decode(bytes));
    if (!change) throw badRequest(`The part ${key} must be named as change.RECORD.FIELD. ${CHANGE_ADVICE}`);
    return change;
  });
}

/** An upload replaces a file's data or, as `NAME.copybook` or `NAME.ddm`, the layout that its entry names. */
function withUploads({ notebook, readPath }: OpenNotebook, uploads: ReadonlyMap<string, NamedBytes>): CatalogSources {
  const files = Object.entries(notebook.document.files);
  const [replacements, layouts] = [new Map(uploads), new Map<string, NamedBytes>()];
  for (const [part, upload] of uploads) {
    const [, name = '', key] = /^(.+)\.(copybook|ddm)$/.exec(part) ?? [];
    const path = named(name, files, ([each]) => each).at(0)?.[1][key as 'copybook' | 'ddm'];
    if (path === undefined) continue;
    layouts.set(path, upload);
    replacements.delete(part);
  }
  return { replacements, readPath: async (path) => layouts.get(path) ?? readPath(path) };
}

export async function readTask(task: Task, { exits }: Lent): Promise<Run> {
  const { choices, stored, folder } = task;
  const parts = await partsOf(task);
  const posted = parts.get('notebook');
  if (posted && stored)
    throw badRequest(
      'This route runs a stored notebook, so its body may only be a form of file.NAME, logo.PATH and change.RECORD.FIELD parts.',
    );
  const within = pathsWithin(folder, stored?.directory);
  const source = stored
    ? { notebook: notebookOf(stored.text, stored.name), readPath: within }
    : posted && openNotebook(posted, within);
  if (!source) throw badRequest('Send a notebook as the body, or as the part named notebook of a multipart form.');
  const uploads = new Map(
    [...parts].flatMap(([key, file]) => (key.startsWith('file.') ? [[key.slice('file.'.length), file] as const] : [])),
  );
  // curl takes = in a part's name for the start of its value.
  const readPath: OpenNotebook['readPath'] = async (path) =>
    parts.get(`logo.${path.replaceAll('=', '%3D')}`) ?? source.readPath(path);
  return {
    notebook: source.notebook,
    sources: { ...withUploads({ ...source, readPath }, uploads), exits, site: task.site },
    transaction: choices.transaction,
    inputs: choices.inputs,
    changes: [...choices.changes, ...changesIn(parts)],
    environment: environmentOf('SERVER', choices.now, { library: stored?.library }),
  };
}
