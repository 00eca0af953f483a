// A notebook and its data on their way to a library.
import { baseName } from '../document/additions.ts';
import { entryOf } from '../document/draft.ts';
import { pathsIn } from '../session/export.ts';
import { hashOf, isOffered, loadData } from '../store/data.ts';
import { type Content, type Origin } from '../store/database.ts';
import { api } from '../team/api.ts';
import { routeOf } from './addresses.ts';
import { type Address, type Saved } from './shapes.ts';

export interface Sending {
  /** A draft may have errors. A version is checked. */
  readonly as: 'draft' | 'version';
  readonly comment?: string;
  readonly executeOnly?: boolean;
  /** The paths whose data stays in this browser. */
  readonly withheld?: ReadonlySet<string>;
}

/** The paths that the text names and that have data. */
export function dataPaths(content: Content): string[] {
  return [...pathsIn(content)].filter((path) => Object.hasOwn(content.data, path));
}

async function formOf(content: Content, { withheld }: Sending, attached: Origin['attached']): Promise<FormData> {
  const [form, kept] = [new FormData(), new Map<string, string>()];
  form.set('notebook', new Blob([content.text], { type: 'application/yaml' }), 'notebook.fanfold.yaml');
  for (const path of dataPaths(content).filter((each) => !withheld?.has(each))) {
    const [id, known] = [content.data[path], entryOf(attached, path)];
    const blob = known?.id === id ? undefined : await loadData(id);
    if (blob) form.set(`data.${encodeURIComponent(path)}`, blob, 'data');
    else if (known?.id === id || isOffered(id)) kept.set(path, known?.id === id ? known.hash : hashOf(id));
    else throw new Error(`This browser no longer has the data of ${baseName(path)}. Choose the file again.`);
  }
  form.set('data', JSON.stringify(Object.fromEntries(kept)));
  return form;
}

/** Writes over the state that `over` names or, without it, makes a new notebook. */
export async function send(
  address: Address,
  content: Content,
  sending: Sending,
  over?: Pick<Origin, 'etag' | 'attached'>,
): Promise<Saved> {
  const { as, comment, executeOnly } = sending;
  return api.put<Saved>(
    routeOf(address) + (as === 'draft' ? '/draft' : ''),
    await formOf(content, sending, over?.attached ?? {}),
    {
      headers: over ? { 'If-Match': over.etag } : { 'If-None-Match': '*' },
      query: as === 'draft' ? {} : { comment: comment?.trim(), executeOnly: executeOnly || undefined },
    },
  );
}
