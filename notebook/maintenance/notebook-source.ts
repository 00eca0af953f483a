import { fault } from '../../core/index.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { type Session } from '../session/session.ts';
import { fileChanged } from '../user-files/changes.ts';
import { meantBy } from '../user-files/shapes.ts';
import { listing, task } from '../user-files/tasks.ts';
import { changedBy } from './definition.ts';
import { shelfOf } from './shelves.ts';
import { type MaintenanceSource } from './source.ts';

/** A transaction of the open notebook, which the page's engine runs. */
export function notebookSource(session: Session, transaction: DraftTransaction): MaintenanceSource {
  const [{ runner }, { name, index }] = [session, transaction];
  const outcome = runner.outcomes[index];
  return {
    shelf: shelfOf(session, transaction),
    version: outcome?.report?.id ?? JSON.stringify([runner.checkedText, outcome?.diagnostics]),
    form: (offset, limit) => runner.settled().then(() => task('formOf', name, { offset, limit })),
    send: (order) => runner.settled().then(() => task('maintain', name, order)),
    async undo({ file, revision }) {
      const found = meantBy(file, (await listing()).files);
      if (!found) throw fault('unknown-user-file', `The user file ${file} cannot be found now.`);
      return task('undo', found, revision);
    },
    changed() {
      const file = changedBy(session, transaction);
      if (file) fileChanged(file);
    },
  };
}
