import { logosIn, type NotebookDocument } from '../../core/index.ts';

/** The paths of a notebook's records. */
export function dataPaths({ files }: NotebookDocument): string[] {
  return Object.values(files).flatMap(({ path }) => path ?? []);
}

/** The paths of its record layouts and logos, which belong to a template as much as its text does. */
export function designPaths({ files, transactions }: NotebookDocument): string[] {
  return [
    ...Object.values(files).flatMap(({ copybook, ddm }) => [copybook ?? [], ddm ?? []].flat()),
    ...transactions.flatMap(({ layout }) => logosIn(layout).map(({ logo }) => logo)),
  ];
}

export function namedPaths(document: NotebookDocument): string[] {
  return [...new Set([...dataPaths(document), ...designPaths(document)])];
}
