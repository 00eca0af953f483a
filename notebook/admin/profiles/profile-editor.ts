import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import {
  ACCESSES,
  DESTINATIONS,
  JOB_TERMS,
  LIMITS,
  MODES,
  PROFILE_OPTIONS,
  profileSchema,
  RUN_MODES,
  USER_FILE_LIMITS,
} from '../../../core/index.ts';
import '../../styles/profiles.css';
import { optionFields, type OptionKey } from './option-fields.ts';
import { type Editing, limitCell, optionCell, type Setting, switchCell, templateCell } from './setting-cells.ts';

function capital(words: string): string {
  return words[0].toUpperCase() + words.slice(1);
}

/** A user's list replaces the default user's, so one that is the same again is left to be inherited. */
function fixedBox({ settings, inherited, change }: Editing, key: OptionKey, label: string): TemplateResult {
  const [{ fixed: own, ...rest }, usual] = [settings, inherited?.fixed ?? []];
  const now = own ?? usual;
  const toggle = (): unknown => {
    const fixed = PROFILE_OPTIONS.filter((each) => now.includes(each) !== (each === key));
    const isUsual = fixed.length === usual.length && fixed.every((each) => usual.includes(each));
    return change(isUsual ? rest : { ...rest, fixed });
  };
  return html`<label class="check">
    <input type="checkbox" aria-label="Fixed: ${label}" .checked=${live(now.includes(key))} @change=${toggle} />Fixed
  </label>`;
}

/** Every setting of a profile. It keeps no state: draw it again with the settings that `change` is given. */
export function profileEditor(editing: Editing): TemplateResult {
  const issues = profileSchema.safeParse(editing.settings).error?.issues ?? [];
  const setting = (group: Setting['group'], key: string, label: string): Setting => {
    const problem = issues.find(({ path }) => path[0] === group && path[1] === key)?.message;
    return { editing, group, key, label, problem };
  };
  const row = (label: string, ...cells: unknown[]): TemplateResult =>
    html`<div class="setting-row"><span>${label}</span>${cells}</div>`;
  const section = (title: string, groups: Setting['group'][], note: string, rows: unknown): TemplateResult => {
    const count = groups.flatMap((group) => Object.keys(editing.settings[group] ?? {})).length;
    return html`<details class="settings" ?open=${groups[0] === 'online' && editing.of !== 'many'}>
      <summary>${title}${count ? html` <span class="tag">${count} set here</span>` : ''}</summary>
      <p class="explanation">${note}</p>
      ${rows}
    </details>`;
  };
  const byRunMode = (words: Readonly<Record<string, string>>, cell: typeof limitCell): unknown[] =>
    Object.entries(words).map(([key, what]) =>
      row(capital(what), ...RUN_MODES.map((mode) => cell(setting(mode, key, `${capital(what)}, ${mode}`)))),
    );
  const switches = (group: 'modes' | 'destinations', words: Readonly<Record<string, string>>): unknown[] =>
    Object.entries(words).map(([key, what]) => row(capital(what), switchCell(setting(group, key, capital(what)))));
  const options = optionFields(PROFILE_OPTIONS).map(([key, field]) =>
    row(field.label, optionCell(setting('options', key, field.label), field), fixedBox(editing, key, field.label)),
  );
  const keeping = [
    row('Log of changes', switchCell(setting('maintenance', 'log', 'Log of changes'))),
    ...Object.entries(editing.of === 'file' ? {} : USER_FILE_LIMITS).map(([key, what]) =>
      row(capital(what), limitCell(setting('userFiles', key, `User files: ${what}`))),
    ),
  ];
  const jobs = Object.entries(JOB_TERMS).map(([key, what]) =>
    row(capital(what), (key === 'template' ? templateCell : limitCell)(setting('jobs', key, capital(what)))),
  );
  const [keepingTitle, keepingNote] =
    editing.of === 'file'
      ? ['Maintenance', 'Whether every change to its records is logged.']
      : ['User files and maintenance', "The quotas count all of a user's own files together."];
  return html`<div class="profile-editor">
    ${section(
      'Limits',
      ['online', 'batch'],
      'A run that would pass a limit ends with an error. No report is cut short.',
      [
        html`<div class="setting-row heads" aria-hidden="true">
          <span></span><span>Online, in a browser</span><span>Batch, by a token</span>
        </div>`,
        byRunMode(LIMITS, limitCell),
        byRunMode(ACCESSES, switchCell),
      ],
    )}
    ${section('Modes', ['modes'], 'What a transaction may use.', switches('modes', MODES))}
    ${section('Destinations', ['destinations'], 'Where a report may go.', switches('destinations', DESTINATIONS))}
    ${section(keepingTitle, ['userFiles', 'maintenance'], keepingNote, keeping)}
    ${editing.of === 'file' ? '' : section('Jobs and schedules', ['jobs'], 'A job may name another template.', jobs)}
    ${section('Options', ['options'], 'Defaults for transactions, which cannot override one that is fixed.', options)}
  </div>`;
}
