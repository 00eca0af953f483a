import { type Diagnostic, type ProfileSettings } from '../../../core/index.ts';
import { toast } from '../../controls/toast.ts';
import { definitionForm } from '../../shared-files/shared-files.ts';
import { api, path, request } from '../../team/api.ts';

export const KINDS = {
  upload: 'Uploaded file',
  path: 'File on the server',
  table: 'Database table',
  superfile: 'Superfile',
} as const;

export type FieldEntry = { readonly name: string } & Readonly<Record<string, unknown>>;

/** As under a notebook's `files`. */
export type Entry = { readonly fields?: readonly FieldEntry[] } & Readonly<Record<string, unknown>>;

export interface DefaultExit {
  readonly name: string;
  readonly place: string;
  readonly parameters?: readonly string[];
}

export interface Definition {
  readonly name: string;
  readonly kind: keyof typeof KINDS;
  readonly description?: string;
  readonly entry?: Entry;
  readonly notebook?: string;
  readonly transaction?: string;
  readonly template?: string;
  readonly options?: ProfileSettings;
  readonly exits?: readonly DefaultExit[];
  readonly uploads: readonly { readonly path: string; readonly size: number }[];
  readonly reads: readonly string[];
  readonly changedAt: string;
  readonly changedBy: string;
  readonly warnings?: readonly Diagnostic[];
  readonly etag: string;
}

export async function definitionOf(name: string): Promise<Definition> {
  const response = await request('GET', path`shared-files/${name}/definition`);
  return { ...((await response.json()) as Definition), etag: response.headers.get('ETag') ?? '' };
}

/** A key that is null is removed. The change is refused if another was made since `file` was read. */
export async function change(file: Definition, keys: object, uploads: readonly File[] = []): Promise<void> {
  const body = definitionForm(
    keys,
    uploads.map((upload) => [upload.name, upload]),
  );
  const { warnings = [] } = await api.patch<Definition>(path`shared-files/${file.name}/definition`, body, {
    headers: { 'If-Match': file.etag },
  });
  toast([`Changed ${file.name}.`, ...warnings.map(({ message }) => message)].join(' '));
}

/** A key's value as a text box shows it. */
export function typed(value: unknown): string {
  return ['string', 'number', 'boolean'].includes(typeof value) ? (value as string | number | boolean).toString() : '';
}
