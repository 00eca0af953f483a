import { advice, fault, named, nearest, type NotebookDocument, parseNotebook, warning } from '../../../core/index.ts';
import { isBundle, unpackBundle } from '../../../datasets/index.ts';
import { notebookText } from '../../files/read-file.ts';
import { hashOf } from '../../store/attachments.ts';
import { type Means } from '../../workers/errands.ts';
import { designPaths, namedPaths } from '../named-paths.ts';
import { wrapParcel } from '../parcel.ts';
import { type Data } from '../version-rows.ts';
import { badRequest } from '../../workers/form-parts.ts';
import { readUpload } from './read-upload.ts';

/** The text passes through the main thread at every read. */
const MAX_TEXT_MIB = 16;
const MAX_DATA_MIB = 1024;

export interface Unpacking {
  readonly name: string;
  readonly contentType: string;
  /** What the notebook has now. */
  readonly had: Data;
  /** The hashes of all its versions. No other is the sender's to name. */
  readonly stored: readonly string[];
  /** Leaves out the records, and keeps record layouts and logos. */
  readonly withoutData: boolean;
}

function pathOfFile(document: NotebookDocument | undefined, file: string): string {
  if (!document)
    throw badRequest(`The notebook has errors, so the path of ${file} cannot be told. Name the part data.PATH.`);
  const names = Object.keys(document.files);
  const name = named(file, names, String).at(0);
  if (name === undefined) throw badRequest(`The notebook has no file ${file}.${advice(nearest(file, names), names)}`);
  const { path } = document.files[name];
  if (path === undefined) throw badRequest(`The file ${name} has no path to store its data under. Give it one.`);
  return path;
}

/** The text is stored as it was sent, so records in it would go to everyone who may read the template. */
function refuseRecordsInText({ files }: NotebookDocument): void {
  const name = Object.keys(files).find((each) => files[each].csv !== undefined);
  if (name === undefined) return;
  const message = `The records of ${name} are in the notebook's text, so it cannot be stored without them. Give ${name} a path in place of csv.`;
  throw fault('records-in-text', message);
}

/** Reads a request's body, and settles which attachment each of the notebook's paths gets. */
export async function unpack(
  { name, contentType, had, stored, withoutData }: Unpacking,
  { body }: Means,
): Promise<Blob> {
  const { notebook, byPath, byFile, kept = had } = await readUpload(body, contentType, name);
  const bundle = isBundle(notebook) ? unpackBundle(notebook) : undefined;
  const source = bundle?.notebook ?? notebook;
  if (source.bytes.length > MAX_TEXT_MIB * 2 ** 20)
    throw fault('limit', `The notebook is larger than the limit of ${MAX_TEXT_MIB} MiB. Move its csv into a file.`);
  const text = notebookText(source);
  const document = parseNotebook(text, name).notebook?.document;
  if (withoutData && document) refuseRecordsInText(document);
  const sent = new Map(byPath);
  for (const [file, bytes] of byFile) {
    const path = pathOfFile(document, file);
    if (sent.has(path)) throw badRequest(`The form has two parts for the path ${path}.`);
    sent.set(path, bytes);
  }

  // Which paths a faulty notebook names cannot be told, so it keeps all that it has.
  const paths = document ? namedPaths(document) : [...sent.keys(), ...(bundle?.paths ?? []), ...Object.keys(kept)];
  const wanted = withoutData ? document && designPaths(document) : paths;
  const [data, uploads] = [new Map<string, string>(), new Map<string, Uint8Array>()];
  let total = 0;
  for (const path of new Set(wanted)) {
    const bytes = sent.get(path) ?? (bundle?.entryOf(path) && (await bundle.readPath(path)).bytes);
    if (bytes) {
      if ((total += bytes.length) > MAX_DATA_MIB * 2 ** 20)
        throw fault('limit', `The data is larger than the limit of ${MAX_DATA_MIB} MiB. Make it a shared file.`);
      const hash = await hashOf(bytes);
      data.set(path, hash);
      uploads.set(hash, bytes);
    } else if (Object.hasOwn(kept, path)) {
      if (!stored.includes(kept[path]))
        throw fault(
          'unknown-data',
          `No version of this notebook has the data given for ${path}. Send the file itself.`,
        );
      data.set(path, kept[path]);
    }
  }
  const entries = new Set(paths.map((path) => bundle?.entryOf(path)));
  const unused = [
    ...[...sent.keys()].filter((path) => !paths.includes(path)),
    ...(bundle?.paths.filter((path) => !entries.has(bundle.entryOf(path))) ?? []),
  ];
  const warnings = unused.map((path) =>
    warning('unused-data', `The notebook does not name ${path}, so it is not stored.`),
  );
  return wrapParcel({ text, data: Object.fromEntries(data), uploads, warnings });
}
