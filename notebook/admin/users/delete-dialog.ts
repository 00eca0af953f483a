import { html, nothing, type TemplateResult } from 'lit';
import { counted } from '../../../core/index.ts';
import { type Choice, selectField } from '../../controls/form.ts';
import { toast } from '../../controls/toast.ts';
import { api } from '../../team/api.ts';
import { formDialog } from '../../team/form-dialog.ts';
import { me } from '../../team/me.ts';
import { table } from '../../team/table.ts';
import { type Directory, missingFrom } from './people.ts';

interface Item {
  readonly kind: string;
  readonly library: string;
  readonly name: string;
  readonly private: boolean;
  readonly inTrash: boolean;
}

interface Deleted {
  readonly users: readonly {
    items: readonly Item[];
    grants: number;
    tokens: number;
    logins: number;
    schedules: number;
  }[];
}

/** Says all that would go, and asks what becomes of the notebooks. It throws if the users cannot be deleted. */
export async function deleteDialog(directory: Directory, users: readonly string[]): Promise<boolean> {
  const found = await api.post<Deleted>('user-deletions', { users, drop: 'all', dryRun: true });
  const items = found.users.flatMap((user) => user.items);
  const sum = (what: 'grant' | 'token' | 'login' | 'schedule'): string =>
    counted(
      found.users.reduce((total, user) => total + user[`${what}s`], 0),
      what,
    );
  const [who, self] = [users.length > 1 ? counted(users.length, 'user') : users[0], me()?.user.name ?? ''];
  const heirs = missingFrom(users, [
    ...new Set([self, ...directory.users.flatMap(({ name, disabled }) => (disabled ? [] : name))]),
  ]);
  const isMixed = new Set(items.map((item) => item.private)).size > 1;
  let [heir, drop] = [heirs.at(0), ''];
  const ways: Choice[] = [
    ['', 'Hand everything over'],
    ...(isMixed ? [['private', 'Delete only what is private'] as const] : []),
    ['all', 'Delete everything'],
  ];
  const fate = (item: Item): TemplateResult =>
    drop === 'all' || (drop && item.private)
      ? html`<span class="tag error">Deleted for good</span>`
      : html`${item.private ? `Moves to ${item.kind === 'user file' ? '' : '~'}${heir}` : `Stays, and belongs to ${heir}`}`;
  const belongings = (): TemplateResult =>
    html`<div class="form deletion-choices">
        ${selectField(items.some(({ kind }) => kind === 'user file') ? 'Their notebooks and files' : 'Their notebooks', drop, ways, (value) => (drop = value))}
        ${
          drop === 'all'
            ? nothing
            : selectField(
                'Heir',
                heir,
                heirs.map((name) => [name, name]),
                (name) => (heir = name),
              )
        }
      </div>
      ${table({
        label: 'What they have',
        rows: items,
        name: (item) => String(items.indexOf(item)),
        columns: [
          { title: 'Name', cell: ({ library, name }) => `${library}/${name}` },
          { title: 'Kind', cell: ({ kind, inTrash }) => (inTrash ? `${kind} in the trash` : kind) },
          { title: 'Afterwards', cell: fate },
        ],
        empty: nothing,
      })}`;
  return formDialog({
    title: `Delete ${who}`,
    submit: 'Delete',
    danger: true,
    body: () =>
      html`<p>
          ${users.length > 1 ? `${users.join(', ')} go` : `${who} goes`} for good, with ${sum('schedule')},
          ${sum('grant')}, ${sum('token')} and ${sum('login')}. ${items.length ? '' : 'They have no notebooks.'} To keep
          all that, disable them instead.
        </p>
        ${users.includes(self) ? html`<p><b>This is your own account, so you will be signed out.</b></p>` : nothing}
        ${items.length ? belongings() : nothing}`,
    async act() {
      await api.post('user-deletions', {
        users,
        drop: drop || undefined,
        heir: items.length && drop !== 'all' ? heir : undefined,
      });
      toast(`Deleted ${who}.`);
      if (users.includes(self)) location.reload();
    },
  });
}
