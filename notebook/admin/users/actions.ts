import { inviteDialog } from '../../account/link-dialog.ts';
import { waysInDialog } from '../../account/ways-in-dialog.ts';
import { attempt } from '../../controls/local-files.ts';
import { type MenuEntry } from '../../controls/menu.ts';
import { toast } from '../../controls/toast.ts';
import { api, path } from '../../team/api.ts';
import { addDialog } from './add-dialog.ts';
import { deleteDialog } from './delete-dialog.ts';
import { type Directory, type User } from './people.ts';

export async function addUser(directory: Directory, changed: () => unknown, model?: User): Promise<void> {
  const added = await addDialog(directory, model);
  if (!added) return;
  changed();
  toast(`Added ${added.user.name}.`);
  if (added.invite) await inviteDialog(added.user.name);
}

export function deleteUsers(directory: Directory, names: readonly string[], deleted: () => unknown): Promise<void> {
  return attempt('delete', async () => (await deleteDialog(directory, names)) && deleted());
}

export function userMenu(directory: Directory, user: User, changed: () => unknown, deleted = changed): MenuEntry[] {
  const { name, disabled } = user;
  const toggle = async (): Promise<void> => {
    await api.patch(path`users/${name}`, { disabled: !disabled });
    toast(disabled ? `${name} can sign in again.` : `${name} is disabled, and signed out.`);
    changed();
  };
  return [
    { label: 'Make a link…', act: () => inviteDialog(name) },
    { label: 'Sign-in and tokens…', act: () => waysInDialog(name) },
    { label: 'Copy…', act: () => addUser(directory, changed, user) },
    '',
    { label: disabled ? 'Enable' : 'Disable', act: () => attempt(`change ${name}`, toggle) },
    { label: 'Delete…', act: () => deleteUsers(directory, [name], deleted) },
  ];
}
