import { isUtf8 } from 'node:buffer';
import { type Change, fault, FanfoldError, guardedRun, locating, named, type Notebook } from '../../core/index.ts';
import { type CatalogSources, type NamedBytes } from '../../datasets/index.ts';
import { CHANGE_ADVICE, changeOf } from '../runs/changes.ts';
import { environmentOf } from '../runs/environment.ts';
import { openNotebook } from '../runs/open-notebook.ts';
import { refuseReplacing, refuseSystemNames } from '../runs/refuse-replacing.ts';
import { notebookOf, type Run } from '../runs/run-notebook.ts';
import { sourcesOf } from '../runs/sources.ts';
import { type Lent, type Task } from './messages.ts';

/** The code of a fault in the request itself, rather than in its notebook or data. */
export const BAD_REQUEST = 'bad-request';

type Parts = ReadonlyMap<string, NamedBytes>;

function badRequest(message: string): FanfoldError {
  return fault(BAD_REQUEST, message);
}

/** `more` are the names of other parts that the route takes. A stored notebook's plain body is the first of them. */
export async function partsOf({ body, contentType, stored }: Task, more: readonly string[] = []): Promise<Parts> {
  const plain = (stored && more.at(0)) ?? 'notebook';
  if (!/^multipart\/form-data/i.test(contentType))
    return new Map(body.length ? [[plain, { name: plain, bytes: body }]] : []);
  const form = await new Response(body, { headers: { 'Content-Type': contentType } }).formData().catch(() => {
    throw badRequest('The body is not the multipart form that its Content-Type says.');
  });
  const parts = new Map<string, NamedBytes>();
  for (const [key, value] of form as unknown as Iterable<[string, string | File]>) {
    if (parts.has(key)) throw badRequest(`The form has two parts named ${key}.`);
    if (!more.includes(key) && !/^(notebook$|file\.|logo\.|change\.)/.test(key))
      throw badRequest(
        `The form has a part ${key}, but takes only ${['notebook', ...more].join(', ')}, file.NAME, logo.PATH and change.RECORD.FIELD. Inputs go in the query.`,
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

function changesIn(parts: Parts): Change[] {
  return [...parts].flatMap(([key, { bytes }]) => {
    if (!key.startsWith('change.')) return [];
    if (!isUtf8(bytes)) throw badRequest(`The part ${key} is not UTF-8.`);
    const change = changeOf(key.slice('change.'.length), new TextDecoder().decode(bytes));
    if (!change) throw badRequest(`The part ${key} must be named as change.RECORD.FIELD. ${CHANGE_ADVICE}`);
    return change;
  });
}

/** An upload replaces a file's data or, as `NAME.copybook` or `NAME.ddm`, the layout that its entry names. */
function uploadsIn(
  { document }: Notebook,
  parts: Parts,
): { replacements: Map<string, NamedBytes>; byPath: Map<string, NamedBytes> } {
  const files = Object.entries(document.files);
  const [replacements, byPath] = [new Map<string, NamedBytes>(), new Map<string, NamedBytes>()];
  for (const [part, upload] of parts) {
    // curl takes = in a part's name for the start of its value.
    if (part.startsWith('logo.')) byPath.set(part.slice('logo.'.length).replaceAll('%3D', '='), upload);
    if (!part.startsWith('file.')) continue;
    const [, name = '', key] = /^file\.(.+)\.(copybook|ddm)$/.exec(part) ?? [];
    const path = named(name, files, ([each]) => each).at(0)?.[1][key as 'copybook' | 'ddm'];
    if (path === undefined) replacements.set(part.slice('file.'.length), upload);
    else byPath.set(path, upload);
  }
  return { replacements, byPath };
}

/** The run that a task asks for. `given` are parts that do not come in its body. */
export async function readTask(task: Task, lent: Lent, given?: Parts): Promise<Run> {
  const { choices, stored, context } = task;
  const parts = given ?? (await partsOf(task));
  const posted = parts.get('notebook');
  if (posted && stored)
    throw badRequest(
      'This route runs a stored notebook, so its body may only be a form of file.NAME, logo.PATH and change.RECORD.FIELD parts.',
    );
  const sources = sourcesOf(context, lent, stored);
  const source = stored
    ? { notebook: notebookOf(stored.text, `${stored.name}.fanfold.yaml`), readPath: sources.readPath }
    : posted && openNotebook(posted, sources.readPath);
  if (!source) throw badRequest('Send a notebook as the body, or as the part named notebook of a multipart form.');
  const { notebook, transaction } = await locating(source.notebook, () =>
    Promise.resolve(guardedRun(source.notebook, { ...choices, guard: stored?.guard })),
  );
  const { replacements, byPath } = uploadsIn(notebook, parts);
  const changes = [...choices.changes, ...changesIn(parts)];
  const supplied: CatalogSources = {
    ...sources,
    replacements,
    readPath: async (path) => byPath.get(path) ?? source.readPath(path),
  };
  if (stored?.guard) {
    if (changes.length) throw fault('locked', "Only the notebook's owner can change the records of its report.");
    const replaced = { files: [...replacements.keys()], paths: [...byPath.keys()] };
    await refuseReplacing(notebook.document, source.readPath, replaced);
    await locating(notebook, () => refuseSystemNames(notebook.document, supplied, replaced));
  }
  return {
    notebook,
    sources: supplied,
    transaction,
    executeOnly: stored?.guard?.executeOnly,
    inputs: choices.inputs,
    changes,
    environment: environmentOf('SERVER', choices.now, { ...context.identity, library: stored?.library }),
  };
}
