import { html, nothing, type TemplateResult } from 'lit';
import { type ProfileSettings } from '../../../core/index.ts';
import { api } from '../../team/api.ts';
import { Loaded } from '../../team/loaded.ts';
import { screenHead } from '../../team/parts.ts';
import { addressOf } from '../../team/place.ts';
import { type Directory, loadDirectory } from '../users/people.ts';
import { profileEditor } from './profile-editor.ts';
import { SavingForm, settingChanges } from './saving-form.ts';

function exceptions({ users }: Directory): unknown {
  const links = users
    .filter(({ profile }) => Object.keys(profile).length)
    .map(({ name }, n) => html`${n ? ', ' : ''}<a href=${addressOf('admin', 'users', name)}>${name}</a>`);
  return links.length ? html`<p class="explanation exceptions">With settings of their own: ${links}.</p>` : nothing;
}

class DefaultProfile extends SavingForm<ProfileSettings> {
  private readonly directory = new Loaded(this, loadDirectory);

  protected override render(): TemplateResult {
    const save = async (before: ProfileSettings, after: ProfileSettings): Promise<void> => {
      await api.patch('default-profile', settingChanges(before, after));
      await this.directory.reload();
    };
    const explanation = "Every user inherits it. A user's own settings override it, and a shared file's override both.";
    return html`${screenHead("The default user's profile", explanation)}
    ${this.directory.show((directory) =>
      this.form(
        directory.defaults,
        (settings, change) =>
          html`<div class="card">${exceptions(directory)}${profileEditor({ of: 'default', settings, change })}</div>`,
        save,
      ),
    )}`;
  }
}

customElements.define('ff-default-profile', DefaultProfile);

export function tab(): TemplateResult {
  return html`<ff-default-profile></ff-default-profile>`;
}
