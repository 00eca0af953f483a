import { View } from '../controls/view.ts';
import { Loaded } from '../team/loaded.ts';
import { followMe } from '../team/me.ts';
import { followChanges } from './changes.ts';
import { listing } from './tasks.ts';

/** A view of the user's files that follows every tab's changes, and looks for other users' when the user comes back. */
export class ListingView extends View {
  protected readonly all = new Loaded(this, listing);
  private unfollow: (() => void)[] = [];

  override connectedCallback(): void {
    super.connectedCallback();
    const reload = (): void => void this.all.reload();
    addEventListener('focus', reload);
    this.unfollow = [followChanges(reload), followMe(reload), () => removeEventListener('focus', reload)];
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    for (const end of this.unfollow) end();
  }
}
