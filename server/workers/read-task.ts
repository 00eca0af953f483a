import { isUtf8 } from 'node:buffer';
import { type Change, fault, guardedRun, locating, named, type Notebook, withDestination } from '../../core/index.ts';
import { type CatalogSources, type NamedBytes } from '../../datasets/index.ts';
import { CHANGE_ADVICE, changeOf } from '../runs/changes.ts';
import { environmentOf } from '../runs/environment.ts';
import { keptNotebook } from '../runs/notebook-cache.ts';
import { openNotebook } from '../runs/open-notebook.ts';
import { refuseReplacing, refuseSystemNames } from '../runs/refuse-replacing.ts';
import { refuseSteering, withoutSystemNames } from '../runs/refuse-steering.ts';
import { type Run } from '../runs/run-notebook.ts';
import { sourcesOf } from '../runs/sources.ts';
import { badRequest, formParts } from './form-parts.ts';
import { type Lent, type Task } from './messages.ts';

type Parts = ReadonlyMap<string, NamedBytes>;

/** `more` are the names of other parts that the route takes. A stored notebook's plain body is the first of them. */
export async function partsOf({ body, contentType, stored }: Task, more: readonly string[] = []): Promise<Parts> {
  const plain = (stored && more.at(0)) ?? 'notebook';
  const parts = await formParts(body, contentType, {
    has: (key) => more.includes(key) || /^(notebook$|file\.|logo\.|change\.)/.test(key),
    words: `${['notebook', ...more].join(', ')}, file.NAME, logo.PATH and change.RECORD.FIELD. Inputs go in the query`,
  });
  return parts ?? new Map(body.length ? [[plain, { name: plain, bytes: body }]] : []);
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
    ? { notebook: keptNotebook(stored.text, `${stored.name}.fanfold.yaml`), readPath: sources.readPath }
    : posted && (await openNotebook(posted, sources.readPath));
  if (!source) throw badRequest('Send a notebook as the body, or as the part named notebook of a multipart form.');
  const { notebook, transaction } = await locating(source.notebook, () => {
    const run = guardedRun(source.notebook, { ...choices, guard: stored?.guard });
    const ordered = task.job?.destination ?? {};
    return { ...run, notebook: withDestination(run.notebook, run.transaction, ordered, stored?.guard !== undefined) };
  });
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
    refuseSteering(notebook.document, transaction);
    await refuseReplacing(notebook.document, source.readPath, replaced);
    await locating(notebook, () => refuseSystemNames(notebook.document, supplied, replaced));
  }
  return {
    notebook,
    sources: stored?.guard ? withoutSystemNames(supplied) : supplied,
    transaction,
    executeOnly: stored?.guard?.executeOnly,
    inputs: choices.inputs,
    changes,
    environment: environmentOf('SERVER', choices.now, { ...context.identity, library: stored?.library }),
  };
}
