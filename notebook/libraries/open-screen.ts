// Opens a library's notebook for editing, and hands it to the page.
import { html } from 'lit';
import { fileCellId } from '../cells/kinds.ts';
import { View } from '../controls/view.ts';
import '../pages/opening.ts';
import { Session } from '../session/session.ts';
import { arrangementOf } from '../store/notebooks.ts';
import { api } from '../team/api.ts';
import { Loaded } from '../team/loaded.ts';
import { type Place } from '../team/place.ts';
import { hasStatus } from '../team/refusal.ts';
import { editorOf, ownLibrary, routeOf, runPageOf } from './addresses.ts';
import { LibraryLink } from './link.ts';
import { type Address, type Fetched } from './shapes.ts';
import { copyId, dropIfSent, offerAttachments, originOf, storedCopy } from './working-copy.ts';

/** Files that have their data start folded, so that the report is in view. */
function foldFiles(session: Session): void {
  for (const { name, keys } of session.draft.files)
    if (Object.hasOwn(session.content.data, keys.path ?? '')) session.arrange('folded', fileCellId(name), true);
}

/** Unsent edits open whatever has become of the library's notebook. */
async function open(address: Address): Promise<Session> {
  let [theirs, thrown]: [Fetched?, unknown?] = [];
  try {
    theirs = await api.get<Fetched>(routeOf(address));
  } catch (error) {
    thrown = error;
  }
  // A tab that was closed leaves its copy behind, even one without edits.
  if (hasStatus(thrown, 403, 404)) await dropIfSent(copyId(address)).catch(() => undefined);
  const stored = await storedCopy(theirs ?? address);
  const origin = stored?.origin ?? (theirs && originOf(theirs));
  if (!origin) throw thrown;
  const id = copyId(origin);
  const notebook = stored?.origin ? stored : { ...origin.base, id, revision: stored?.revision ?? 0 };
  offerAttachments(origin, notebook, theirs?.mayTakeData ?? false);
  const session = new Session({ ...notebook, arrangement: await arrangementOf(id) });
  const link = (session.link = new LibraryLink(session, origin));
  if (theirs) link.meet(theirs);
  else link.miss(thrown);
  session.history.clear();
  if (!session.arrangement.folded) foldFiles(session);
  return session;
}

class Opening extends View {
  declare address: Address;
  private readonly opening = new Loaded(this, async () => {
    try {
      const session = await open(this.address);
      if (!this.isConnected) return void session.close();
      history.replaceState(null, '', editorOf(session.link?.origin ?? this.address));
      this.dispatchEvent(new CustomEvent('opened', { detail: session, bubbles: true }));
    } catch (thrown) {
      // Whoever may only run it gets the run page by the same link.
      if (!hasStatus(thrown, 403)) throw thrown;
      if (this.isConnected) location.replace(runPageOf(this.address));
    }
  });

  protected override render(): unknown {
    const back = html`<p><a href="#/libraries">Look for it in the libraries</a></p>`;
    return html`${this.opening.show(() => '')}${hasStatus(this.opening.error, 404) ? back : ''}`;
  }
}

customElements.define('ff-opening', Opening);

export function screen({ parts: [library = '~', name = ''] }: Place): unknown {
  const address = { library: library === '~' ? ownLibrary() : library, name };
  return html`<main class="screen"><ff-opening .address=${address}></ff-opening></main>`;
}
