import { html, nothing, type TemplateResult } from 'lit';
import { counted } from '../../../core/index.ts';
import { type Dialog } from '../../controls/dialog.ts';
import { type Choice, selectField, textField } from '../../controls/form.ts';
import { type Library } from '../../libraries/shapes.ts';
import { api, path } from '../../team/api.ts';
import { formDialog } from '../../team/form-dialog.ts';
import { namePicker } from '../users/name-picker.ts';
import { missingFrom } from '../users/people.ts';

/** Names, by the type of member. */
export type People = Readonly<Record<'user' | 'group', readonly string[]>>;

export interface Shelf extends Library {
  readonly members: People;
}

export const NOBODY: People = { user: [], group: [] };

const KINDS: readonly Choice[] = [
  ['common', 'Common: its members read and write'],
  ['public', 'Public: all read, administrators write'],
];

/** Without a library, it adds one. */
export function libraryDialog(people: People, library?: Shelf): Promise<boolean> {
  let { name = '', kind = 'common', members = NOBODY } = library ?? {};
  let description = library?.description ?? '';
  // What has been stored, so that a second try after a failure goes on from there.
  let stored = library?.name;
  const picker = (label: string, type: keyof People, { redraw }: Dialog): TemplateResult =>
    namePicker(label, people[type], members[type], (chosen) => ((members = { ...members, [type]: chosen }), redraw()));
  const body = (dialog: Dialog): TemplateResult => {
    const hint =
      library && name !== library.name ? 'Links and jobs that use the old name will stop working.' : undefined;
    const isOpened = library?.kind === 'common' && kind === 'public';
    return html`<div class="form">
      <div class="whole">${textField('Name', name, (text) => (name = text), { hint })}</div>
      <div class="whole">${textField('Description', description, (text) => (description = text))}</div>
      <div class="whole">${selectField('Kind', kind, KINDS, (chosen) => (kind = chosen as Library['kind']))}</div>
      ${kind === 'common' ? html`${picker('Groups', 'group', dialog)}${picker('Users', 'user', dialog)}` : nothing}
      ${isOpened ? html`<p class="explanation whole">Every user will see what is saved in it.</p>` : nothing}
    </div>`;
  };
  const act = async (): Promise<void> => {
    const settings = { name: name.trim(), kind, description };
    const saving = stored
      ? api.patch<Library>(path`libraries/${stored}`, settings)
      : api.post<Library>('libraries', settings);
    const own = (stored = (await saving).name);
    for (const type of kind === 'common' ? (['group', 'user'] as const) : []) {
      const [had, route] = [
        library?.members[type] ?? [],
        (member: string): string => path`libraries/${own}/members/${type}/${member}`,
      ];
      for (const member of missingFrom(members[type], had)) await api.delete(route(member));
      for (const member of missingFrom(had, members[type])) await api.put(route(member));
    }
  };
  return formDialog({
    title: library ? `The library ${name}` : 'Add a library',
    submit: library ? 'Save' : 'Add',
    body,
    act,
  });
}

/** A library has no trash to go to, so its contents are lost only after its name has been typed. */
export async function deletionDialog({ name }: Library): Promise<boolean> {
  const count = async (what: string): Promise<number> =>
    (await api.get<unknown[]>(path`libraries/${name}/${what}`)).length;
  const counts = {
    notebook: await count('notebooks'),
    'deleted notebook': await count('trash'),
    application: await count('applications'),
  };
  const contents = Object.entries(counts).flatMap(([what, n]) => (n ? counted(n, what) : []));
  let typed = '';
  return formDialog({
    title: `Delete the library ${name}`,
    submit: 'Delete',
    danger: true,
    body: () =>
      contents.length
        ? html`<p>All that it holds is lost for good, with every version: ${contents.join(', ')}.</p>
            ${textField(`Type ${name} to go on`, typed, (text) => (typed = text))}`
        : html`<p>It is empty.</p>`,
    act() {
      if (contents.length && typed.trim() !== name) throw new Error(`Type ${name} to delete it.`);
      return api.delete(path`libraries/${name}`, undefined, {
        query: { contents: contents.length ? 'delete' : undefined },
      });
    },
  });
}
