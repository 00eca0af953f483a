import {
  type DataFile,
  FanfoldError,
  fault,
  named,
  type NotebookDocument,
  SYSTEM_VARIABLES,
} from '../../core/index.ts';
import { type CatalogSources, createCatalog } from '../../datasets/index.ts';

/** What a run brings: data by a file's name, and by a path. */
interface Given {
  readonly files: readonly string[];
  readonly paths: readonly string[];
}

/**
 * Whoever only runs a locked or execute-only notebook can supply data where it has none. In place of its own, theirs
 * could steer a lookup to any record.
 */
export async function refuseReplacing(
  { files }: NotebookDocument,
  readPath: CatalogSources['readPath'],
  given: Given,
): Promise<void> {
  const specs = given.files.flatMap((name) => named(name, Object.entries(files), ([each]) => each).slice(0, 1));
  const refusal = (what: string): FanfoldError =>
    fault('locked', `Only the notebook's owner can run it with other data for ${what}.`);
  const has = (path: string): Promise<boolean> =>
    readPath(path).then(
      () => true,
      (thrown) => (thrown instanceof FanfoldError ? false : Promise.reject(thrown as Error)),
    );
  for (const [name, spec] of specs) {
    const isBuiltIn = ['csv', 'connection', 'shared', 'userFile'].some((key) => key in spec);
    if (isBuiltIn || (spec.path !== undefined && (await has(spec.path)))) throw refusal(name);
  }
  for (const path of given.paths) if (await has(path)) throw refusal(path);
}

/** A field wins over a system variable of its name, so one in supplied data could stand in for *USER or the clock. */
export function refuseSystemName(file: string, { names }: DataFile): void {
  const taken = names.find(
    (field) => field.startsWith('*') && named(field, Object.keys(SYSTEM_VARIABLES), String).length,
  );
  if (taken !== undefined)
    throw fault('locked', `The data for ${file} has a field ${taken}, which is a system variable's name. Rename it.`);
}

export async function refuseSystemNames(
  document: NotebookDocument,
  sources: CatalogSources,
  given: Given,
): Promise<void> {
  const [catalog, files] = [createCatalog(document, sources), Object.entries(document.files)];
  const replaced = given.files.map((name) => named(name, files, ([each]) => each).at(0)?.[0]);
  for (const [name, spec] of files) {
    const paths = [spec.path, spec.copybook, spec.ddm];
    if (!replaced.includes(name) && !given.paths.some((path) => paths.includes(path))) continue;
    refuseSystemName(name, await catalog.open(name, spec));
  }
}
