import { type Notebook } from '../../core/index.ts';
import { type CatalogSources, isBundle, type NamedBytes, unpackBundle } from '../../datasets/index.ts';
import { notebookText } from '../files/read-file.ts';
import { keptNotebook } from './notebook-cache.ts';

export interface OpenNotebook {
  readonly notebook: Notebook;
  readonly readPath: CatalogSources['readPath'];
}

/** Opens a notebook file, whose paths `readPath` reads; or a bundle, whose paths reach only into itself. */
export function openNotebook(file: NamedBytes, readPath: CatalogSources['readPath']): OpenNotebook {
  const source = isBundle(file) ? unpackBundle(file) : { notebook: file, readPath };
  return { notebook: keptNotebook(notebookText(source.notebook), source.notebook.name), readPath: source.readPath };
}
