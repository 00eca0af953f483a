import { fault } from '../../core/index.ts';
import { type CatalogSources, type Shelf, shelvedFiles } from '../../datasets/index.ts';

/** User files for one run. It replaces a file that it has read only as it was then, or another's change would be lost. */
export function runFiles(shelf: Shelf): NonNullable<CatalogSources['userFiles']> {
  const [files, revisions] = [shelvedFiles(shelf), new Map<string, string>()];
  const replacing = shelvedFiles({
    ...shelf,
    commit(commit) {
      const { name, from } = commit;
      if (!revisions.has(name) || revisions.get(name) === from) return shelf.commit(commit);
      const message = `Someone changed ${name} after this run had read it, so it was not replaced. Run this again.`;
      return Promise.reject(fault('conflict', message));
    },
  });
  return {
    async open(name) {
      const held = await shelf.find(name);
      if (held) revisions.set(held.name, held.revision);
      return files.open(name);
    },
    openLog: (name) => files.openLog(name),
    write: (name, mode, ...rest) => (mode === 'replace' ? replacing : files).write(name, mode, ...rest),
  };
}
