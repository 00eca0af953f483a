import { html, type TemplateResult } from 'lit';
import { counted } from '../../../core/index.ts';
import { type Choice, selectField } from '../../controls/form.ts';
import { toast } from '../../controls/toast.ts';
import { type Library } from '../../libraries/shapes.ts';
import { api, path } from '../../team/api.ts';
import { formDialog } from '../../team/form-dialog.ts';

type Outcome = 'copied' | 'draft' | 'skipped';

export function copyDialog({ name }: Library, libraries: readonly Library[]): Promise<boolean> {
  const targets = libraries
    .filter((each) => each.mayWrite && each.name !== name)
    .map((each): Choice => [each.name, `${each.name} (${each.kind})`]);
  // None is chosen at first, since the copies show their data to that library's readers.
  let library = '';
  const body = (): TemplateResult =>
    html`<div class="form">
      <div class="whole">
        ${selectField('Into the library', library, [['', 'Choose…'], ...targets], (chosen) => (library = chosen))}
      </div>
      <p class="explanation whole">
        The last version of each is copied, with its data and locks. One whose name is taken there is skipped.
      </p>
    </div>`;
  const act = async (): Promise<void> => {
    if (!library) throw new Error('Choose a library.');
    const copies = await api.post<{ outcome: Outcome }[]>(path`libraries/${name}/copy`, { library });
    const count = (wanted: Outcome): number => copies.filter(({ outcome }) => outcome === wanted).length;
    const [drafts, skipped] = [count('draft'), count('skipped')];
    const made = `Copied ${counted(copies.length - skipped, 'notebook')} to ${library}`;
    toast(`${made}${drafts ? `, ${drafts} only as a draft` : ''}${skipped ? `, and skipped ${skipped}` : ''}.`);
  };
  return formDialog({ title: `Copy the notebooks of ${name}`, submit: 'Copy', body, act });
}
