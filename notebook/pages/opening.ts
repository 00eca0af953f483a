// Loaded after the first paint: all that an open notebook needs.
import { fileCellId } from '../cells/kinds.ts';
import { Session } from '../session/session.ts';
import { database, newId } from '../store/database.ts';
import { sampleContent, samples } from '../store/samples.ts';
import './notebook-page.ts';

export { isNotebookFile, sessionFrom } from '../session/intake.ts';
export { openStart } from '../user-files/open-start.ts';
export { takeData } from './actions.ts';

export async function openStored(id: string): Promise<Session> {
  const stored = await database.notebooks.get(id);
  // The copy of a library's notebook opens only through its library, which knows who is asking.
  if (!stored || stored.origin) throw new Error('This browser does not have it.');
  return new Session(stored);
}

/** A sample is stored only once it is edited. Its files start folded, so that its idea is in view. */
export async function openSample(name: string): Promise<Session> {
  const sample = samples().find((each) => each.name === name);
  if (!sample) throw new Error(`There is no sample ${name}.`);
  const session = new Session({ ...(await sampleContent(sample)), id: newId(), revision: 0, arrangement: {} });
  for (const file of session.draft.files) session.arrange('folded', fileCellId(file.name), true);
  return session;
}
