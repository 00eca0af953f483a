import { type Notebook } from '../../core/index.ts';
import { type CatalogSources, isBundle, type NamedBytes, openBundle } from '../../datasets/index.ts';
import { notebookText } from '../files/read-file.ts';
import { keptNotebook } from './notebook-cache.ts';

export interface OpenNotebook {
  readonly notebook: Notebook;
  readonly readPath: CatalogSources['readPath'];
}

/** Opens a notebook file, whose paths `readPath` reads; or a bundle, whose paths reach only into itself. */
export async function openNotebook(file: NamedBytes, readPath: CatalogSources['readPath']): Promise<OpenNotebook> {
  const source = isBundle(file) ? await openBundle(file) : { notebook: file, readPath };
  return { notebook: keptNotebook(notebookText(source.notebook), source.notebook.name), readPath: source.readPath };
}
