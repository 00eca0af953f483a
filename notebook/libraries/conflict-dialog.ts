import { html, nothing } from 'lit';
import { openDialog } from '../controls/dialog.ts';
import { attempt } from '../controls/local-files.ts';
import { toast } from '../controls/toast.ts';
import { when } from '../pages/when.ts';
import { type Session } from '../session/session.ts';
import { difference } from './difference.ts';
import { type LibraryLink } from './link.ts';
import { type Fetched } from './shapes.ts';
import { putInBin } from './working-copy.ts';

export function whatTheyDid({ shown, draft, savedBy, savedAt }: Fetched): string {
  return shown === 'draft' && draft
    ? `${draft.keptBy} kept a draft (${when(Date.parse(draft.keptAt))})`
    : `${savedBy} saved version ${shown} (${when(Date.parse(savedAt ?? ''))})`;
}

/** Shows both sides of a stale write. `goOn` takes up the write again, unless their side is chosen. */
export function showConflict(session: Session, link: LibraryLink, goOn?: () => unknown): void {
  if (link.trouble?.is !== 'stale') return;
  openDialog({
    title: 'Changed by both of you',
    size: 'wide',
    session,
    body: ({ close }) => {
      if (link.trouble?.is !== 'stale') return undefined;
      const { theirs } = link.trouble;
      const [content, both] = [link.theirOrigin(theirs).base, link.combinedWith(theirs)];
      const takeTheirs = (): Promise<void> =>
        attempt('take theirs', async () => {
          await link.takeTheirs(theirs);
          toast("Took the library's notebook. Your changes are in this browser's bin.");
        });
      const useMine = (): Promise<void> =>
        attempt('go on with yours', async () => {
          if (theirs.shown === 'draft') await putInBin(content, `draft of ${theirs.draft?.keptBy}`);
          link.settle(theirs, session.content, '');
          goOn?.();
        });
      const combine = (): void => {
        if (both) link.settle(theirs, both, 'combining both');
        toast('Combined both. Look it over, then keep or save it.');
      };
      const theirFate =
        theirs.shown === 'draft' ? "their draft goes to this browser's bin" : 'theirs stays among the versions';
      return html`<p class="explanation">
          While you were editing, ${whatTheyDid(theirs)}. If you use yours, ${theirFate}. If you take theirs, yours goes
          to this browser's bin.
        </p>
        ${difference({ label: 'Theirs, in the library', content }, { label: 'Yours', content: session.content })}
        <div class="buttons wrapping">
          <span class="explanation"
            >${both ? 'You changed different places.' : 'You both changed the same place.'}</span
          >
          <button type="button" @click=${close}>Decide later</button>
          <button type="button" @click=${takeTheirs}>Take theirs</button>
          <button type="button" @click=${useMine}>Use mine</button>
          ${both ? html`<button type="button" class="primary" @click=${combine}>Combine both</button>` : nothing}
        </div>`;
    },
  });
}
