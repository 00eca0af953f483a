// A browser's tabs share one login, so each has to hear when it changes hands.
import { followMe, loadMe, me } from '../team/me.ts';

const channel = new BroadcastChannel('fanfold-login');
/** The user whose data this tab may hold, even after their login has ended. */
let shownTo: string | undefined;

/** Only a new page is sure to hold nothing of the last user, in its memory or in its engine's. */
function startAfresh(): void {
  for (const dialog of document.querySelectorAll('dialog')) dialog.remove();
  // Were the reload held up by a question about unsaved work, this would still be on show.
  document.querySelector('ff-app')?.setAttribute('hidden', '');
  location.reload();
}

export function leaveEverywhere(): void {
  channel.postMessage(null);
  history.replaceState(null, '', '#/sign-in');
  startAfresh();
}

export function followOtherTabs(): void {
  let answering = 0;
  followMe(() => {
    const name = me()?.user.name;
    if (name === undefined) return;
    if (!answering) channel.postMessage(name);
    if ((shownTo ??= name) !== name) startAfresh();
  });
  channel.addEventListener('message', ({ data: name }: MessageEvent<string | null>) => {
    if (shownTo !== undefined && name !== shownTo) return startAfresh();
    // What this tab learns from another it does not tell back.
    answering++;
    void loadMe(true)
      .catch(() => undefined)
      .finally(() => answering--);
  });
  // Whatever the tab shows first, it has to know for whom.
  loadMe().catch(() => undefined);
}
