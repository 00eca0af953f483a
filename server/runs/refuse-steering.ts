import { chainOf, fault, filesNamed, named, type NotebookDocument, transactionIndex } from '../../core/index.ts';
import { type CatalogSources } from '../../datasets/index.ts';
import { refuseSystemName } from './refuse-replacing.ts';

/**
 * A bare name means another user file for each runner, which an owner can easily overlook. Beside a locked or
 * execute-only notebook's data, the runner's records could then steer a link or a lookup to any record.
 */
export function refuseSteering(document: NotebookDocument, transaction?: string): void {
  const [index, files] = [transactionIndex(document, transaction), Object.entries(document.files)];
  const specs = [...chainOf(document, index), index]
    .flatMap((at) => filesNamed(document, at))
    .flatMap((name) => named(name, files, ([each]) => each).map(([, spec]) => spec));
  const bare = specs.find(({ userFile }) => userFile?.includes('/') === false)?.userFile;
  if (bare === undefined || !specs.some(({ csv, path }) => (csv ?? path) !== undefined)) return;
  const message = `Only the notebook's owner can run it with their user file ${bare} beside its data. They can write OWNER/${bare} to mean that file for all, or ~/${bare} to let each user bring their own.`;
  throw fault('locked', message);
}

/** A user file is checked as it is opened, since its owner can replace it at any time. */
export function withoutSystemNames(sources: CatalogSources): CatalogSources {
  const { userFiles } = sources;
  if (!userFiles) return sources;
  const open: typeof userFiles.open = async (name) => {
    const file = await userFiles.open(name);
    refuseSystemName(name, file);
    const { forChange } = file;
    const checked: typeof forChange =
      forChange &&
      (async () => {
        const changeable = await forChange();
        refuseSystemName(name, changeable);
        return changeable;
      });
    return { ...file, forChange: checked };
  };
  return { ...sources, userFiles: { ...userFiles, open } };
}
