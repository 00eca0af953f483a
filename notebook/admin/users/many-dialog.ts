import { html, nothing, type TemplateResult } from 'lit';
import { counted, type ProfileSettings } from '../../../core/index.ts';
import { type Dialog } from '../../controls/dialog.ts';
import { type Choice, selectField } from '../../controls/form.ts';
import { toast } from '../../controls/toast.ts';
import { api } from '../../team/api.ts';
import { formDialog } from '../../team/form-dialog.ts';
import { profileEditor } from '../profiles/profile-editor.ts';
import { everyGrant, grantsEditor, grantWords } from './grants-editor.ts';
import { namePicker } from './name-picker.ts';
import { type Outcomes, preview, tally } from './outcomes.ts';
import { type Directory, groupNames, type Held } from './people.ts';

const KEEP: Choice = ['', 'As it is'];
/** No user's name can be this. */
const DEFAULT_USER = '*';

/** Shows what a change would do, and makes it if that is wanted. */
export async function previewChange(users: readonly string[], change: object): Promise<boolean> {
  const outcomes = await api.post<Outcomes>('user-changes', { users, change, dryRun: true });
  return formDialog({
    title: 'Preview',
    submit: `Change ${counted(users.length, 'user')}`,
    size: 'wide',
    body: () => preview(outcomes),
    act: async () => toast(`${tally(await api.post<Outcomes>('user-changes', { users, change }))}.`),
  });
}

export function manyDialog(directory: Directory, users: readonly string[]): Promise<boolean> {
  const chosen = { administrator: '', disabled: '', model: '' };
  const lists = { join: [] as string[], leave: [] as string[], revoke: [] as string[] };
  let [grants, set]: [Held[], ProfileSettings] = [[], {}];
  const revocable = new Map(
    everyGrant(directory.grantable).map((grant) => [grantWords({ ...grant, rights: 'all' }), grant]),
  );
  const models = directory.users.map(({ name }): Choice => [name, `That of ${name}`]);
  const choice = (label: string, key: keyof typeof chosen, ...choices: Choice[]): TemplateResult =>
    selectField(label, chosen[key], [KEEP, ...choices], (value) => (chosen[key] = value));
  const body = ({ redraw }: Dialog): TemplateResult => {
    const list = (label: string, key: keyof typeof lists, all: string[]): TemplateResult =>
      namePicker(label, all, lists[key], (names) => ((lists[key] = names), redraw()));
    return html`<div class="form thirds">
        ${choice('Role', 'administrator', ['true', 'Administrator'], ['false', 'User'])}
        ${choice('State', 'disabled', ['false', 'Enabled'], ['true', 'Disabled'])}
        ${choice('Profile', 'model', [DEFAULT_USER, 'Inherit everything'], ...models)}
        ${list('Join groups', 'join', groupNames(directory))} ${list('Leave groups', 'leave', groupNames(directory))}
        ${grantsEditor(directory.grantable, grants, (given) => ((grants = given), redraw()), 'Grant')}
        ${revocable.size ? list('Revoke', 'revoke', [...revocable.keys()]) : nothing}
      </div>
      <h3 class="settings-title">Settings to give them all</h3>
      ${profileEditor({ of: 'many', settings: set, change: (settings) => ((set = settings), redraw()) })}`;
  };
  const flag = (text: string): boolean | undefined => (text ? text === 'true' : undefined);
  return formDialog({
    title: `Change ${counted(users.length, 'user')}`,
    submit: 'Preview',
    size: 'wide',
    body,
    async act() {
      const revoked = [...revocable].flatMap(([words, grant]) =>
        lists.revoke.includes(words) ? { ...grant, rights: '' } : [],
      );
      const change = {
        administrator: flag(chosen.administrator),
        disabled: flag(chosen.disabled),
        ...(chosen.model === DEFAULT_USER ? { profile: {} } : { profileOf: chosen.model || undefined }),
        join: lists.join,
        leave: lists.leave,
        grants: [...revoked, ...grants],
        set,
      };
      if (!(await previewChange(users, change))) throw new Error('Nothing has been changed.');
    },
  });
}
