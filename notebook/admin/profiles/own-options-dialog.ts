import { html, type TemplateResult } from 'lit';
import {
  fixedOptions,
  mergeSettings,
  PROFILE_OPTIONS,
  profileSchema,
  type ProfileSettings,
} from '../../../core/index.ts';
import { type Dialog } from '../../controls/dialog.ts';
import '../../styles/profiles.css';
import { api } from '../../team/api.ts';
import { formDialog } from '../../team/form-dialog.ts';
import { loadMe } from '../../team/me.ts';
import { optionFields } from './option-fields.ts';
import { type Editing, optionCell } from './setting-cells.ts';

/** Lets any user choose their own defaults, within their profile. */
export async function ownOptionsDialog(): Promise<void> {
  const profile = (await loadMe(true))?.profile;
  if (!profile) return;
  const inherited = profile.levels.map((level) => level.settings).reduce(mergeSettings, {});
  const fixed = fixedOptions(profile);
  let settings: ProfileSettings = { options: profile.ownOptions };
  const body = ({ redraw }: Dialog): TemplateResult => {
    const editing: Editing = { of: 'self', settings, inherited, change: (given) => ((settings = given), redraw()) };
    const issues = profileSchema.safeParse(settings).error?.issues ?? [];
    const rows = optionFields(PROFILE_OPTIONS).map(([key, field]) => {
      const problem = issues.find(({ path }) => path[1] === key)?.message;
      const cell = fixed.has(key)
        ? html`<span class="explanation">Fixed by ${fixed.get(key)}</span>`
        : optionCell({ editing, group: 'options', key, label: field.label, problem }, field);
      return html`<div class="setting-row pair"><span>${field.label}</span>${cell}</div>`;
    });
    return html`<p class="explanation exceptions">
        They hold in your runs where a transaction or its file does not say.
      </p>
      ${rows}`;
  };
  await formDialog({
    title: 'Your default options',
    submit: 'Save',
    size: 'wide',
    body,
    act: () => api.put('me/options', settings.options ?? {}).then(() => loadMe(true)),
  });
}
