import { FanfoldError, fault, named, type NotebookDocument } from '../../core/index.ts';
import { type CatalogSources } from '../../datasets/index.ts';

/**
 * Whoever only runs a locked or execute-only notebook can supply data where it has none. In place of its own, theirs
 * could steer a lookup to any record.
 */
export async function refuseReplacing(
  { files }: NotebookDocument,
  readPath: CatalogSources['readPath'],
  given: { readonly files: readonly string[]; readonly paths: readonly string[] },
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
