import { html, type TemplateResult } from 'lit';
import { type ProfileSettings } from '../../../core/index.ts';
import { toast } from '../../controls/toast.ts';
import { properties, View } from '../../controls/view.ts';
import { failure } from '../../team/loaded.ts';
import { loadMe } from '../../team/me.ts';

type Groups = Readonly<Partial<Record<string, Readonly<Record<string, unknown>>>>>;

/** Only what differs, so that another administrator's change to the other settings stands. */
export function settingChanges(before: ProfileSettings, after: ProfileSettings): { set: object; inherit: string[] } {
  const [{ fixed: was, ...old }, { fixed, ...now }] = [before, after];
  const differs = (one: unknown, other: unknown): boolean => JSON.stringify(one) !== JSON.stringify(other);
  const set = Object.entries(now).map(([group, values]) => {
    const changed = Object.entries(values).filter(([key, value]) => differs(value, (old as Groups)[group]?.[key]));
    return [group, Object.fromEntries(changed)] as const;
  });
  const inherit = Object.entries(old).flatMap(([group, values]) =>
    Object.keys(values).flatMap((key) => ((now as Groups)[group]?.[key] === undefined ? `${group}.${key}` : [])),
  );
  return {
    set: { ...Object.fromEntries(set), fixed: differs(was, fixed) ? fixed : undefined },
    inherit: was && !fixed ? [...inherit, 'fixed'] : inherit,
  };
}

/** A page whose edits wait for Save. */
export class SavingForm<T extends object> extends View {
  static override properties = properties('edited', 'thrown');
  /** What the edits began from, and what they have made of it. */
  declare private edited?: { readonly before: T; readonly after: T };
  declare private thrown?: unknown;

  protected form(
    saved: T,
    body: (shown: T, edit: (value: T) => void) => unknown,
    save: (before: T, after: T) => Promise<unknown>,
  ): TemplateResult {
    const edit = (after: T): void => void (this.edited = { before: this.edited?.before ?? saved, after });
    const discard = (): void => void (this.edited = this.thrown = undefined);
    const submitted = async (event: Event): Promise<void> => {
      event.preventDefault();
      const { edited } = this;
      try {
        if (edited) await save(edited.before, edited.after);
        if (edited === this.edited) discard();
        toast('Saved.');
        // It may be this user's own profile or role.
        await loadMe(true);
      } catch (thrown) {
        this.thrown = thrown;
      }
    };
    const isChanged = JSON.stringify(this.edited?.before) !== JSON.stringify(this.edited?.after);
    return html`<form @submit=${submitted}>
      ${body(this.edited?.after ?? saved, edit)}
      <div class="save-bar">
        ${failure(this.thrown)}
        <div class="buttons">
          <span role="status">${isChanged ? 'There are unsaved changes.' : ''}</span>
          <button type="button" ?disabled=${!isChanged} @click=${discard}>Discard</button>
          <button class="primary">Save</button>
        </div>
      </div>
    </form>`;
  }
}
