import { html, nothing, type TemplateResult } from 'lit';
import { type FileDescription } from '../../datasets/index.ts';
import { api, path } from '../team/api.ts';

export interface SharedSummary {
  readonly name: string;
  readonly superfile: boolean;
  readonly description?: string;
  /** Some of R, U, A and D. */
  readonly rights: string;
  readonly changedAt: string;
  /** Only an administrator is told. */
  readonly kind?: 'upload' | 'path' | 'table' | 'superfile';
}

export async function sharedFiles(): Promise<SharedSummary[]> {
  return (await api.get<{ files: SharedSummary[] }>('shared-files')).files;
}

/** An administrator can ask `as` another user. */
export function dictionaryOf(name: string, as?: string): Promise<FileDescription> {
  return api.get(path`shared-files/${name}/dictionary`, { query: { as } });
}

export function superfileTag({ superfile }: SharedSummary): TemplateResult | typeof nothing {
  return superfile ? html` <span class="tag">superfile</span>` : nothing;
}

/** The body that registers or changes a shared file, with the bytes of the paths that it names. */
export function definitionForm(definition: object, uploads: Iterable<readonly [path: string, bytes: Blob]>): FormData {
  const form = new FormData();
  form.set('definition', new Blob([JSON.stringify(definition)], { type: 'application/json' }));
  for (const [name, bytes] of uploads) form.set(`file.${name}`, bytes);
  return form;
}
