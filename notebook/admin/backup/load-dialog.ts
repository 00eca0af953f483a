import { html, nothing, type TemplateResult } from 'lit';
import { counted } from '../../../core/index.ts';
import { selectField, textField } from '../../controls/form.ts';
import { toast } from '../../controls/toast.ts';
import { api } from '../../team/api.ts';
import { formDialog } from '../../team/form-dialog.ts';
import { isTeam } from '../../team/me.ts';
import { moment } from '../../team/parts.ts';
import { table } from '../../team/table.ts';
import { type Choice, choiceFields } from './choice.ts';

interface Loaded {
  readonly madeAt: string;
  readonly objects: readonly { kind: string; name: string; outcome: 'added' | 'replaced' | 'skipped' }[];
  readonly notes: readonly string[];
}

const EXISTING = [
  ['refuse', 'Stop, and change nothing'],
  ['skip', 'Keep the one here'],
  ['replace', "Replace it with the file's"],
] as const;

function preview({ madeAt, objects, notes }: Loaded): TemplateResult {
  return html`<p>The file is from ${moment(madeAt)}. Nothing has been changed yet.</p>
    ${table({
      label: 'What will be loaded',
      rows: objects,
      name: ({ kind, name }) => `${kind} ${name}`,
      columns: [
        { title: 'Kind', cell: ({ kind }) => kind },
        { title: 'Name', cell: ({ name }) => name },
        {
          title: 'Will be',
          cell: ({ outcome }) => html`<span class="tag ${outcome === 'replaced' ? 'warning' : ''}">${outcome}</span>`,
        },
      ],
      empty: 'The file has nothing to load.',
    })}
    ${
      notes.length
        ? html`<ul>
            ${notes.map((note) => html`<li>${note}</li>`)}
          </ul>`
        : nothing
    }`;
}

/** Asks what to load, shows what a dry run makes of it, and only then loads. */
export async function loadFrom(file: File): Promise<void> {
  // Without logins there is only one user to give notebooks to.
  const query: Choice & { existing?: string; owner?: string } = { existing: 'refuse', owner: isTeam() ? '' : 'local' };
  const send = (dryRun: boolean): Promise<Loaded> => api.post('backup/load', file, { query: { ...query, dryRun } });
  const ask = async (): Promise<Loaded | undefined> => {
    let rehearsed: Loaded | undefined;
    await formDialog({
      title: `Load from ${file.name}`,
      submit: 'Preview',
      size: 'wide',
      body: () =>
        html`<div class="form single">
          <p>Leave the names empty to load all that the file has.</p>
          ${choiceFields(query)}
          <div class="backup-choice">
            ${selectField('If one exists here', query.existing, EXISTING, (existing) => (query.existing = existing))}
            ${textField('Owner for notebooks of unknown users', query.owner, (owner) => (query.owner = owner))}
          </div>
        </div>`,
      act: async () => (rehearsed = await send(true)),
    });
    return rehearsed;
  };
  const confirm = (rehearsed: Loaded): Promise<boolean> =>
    formDialog({
      title: `Load from ${file.name}`,
      submit: 'Load',
      cancel: 'Back',
      size: 'wide',
      body: () => html`<div class="form single">${preview(rehearsed)}</div>`,
      async act() {
        const { objects } = await send(false);
        toast(`Loaded ${counted(objects.filter(({ outcome }) => outcome !== 'skipped').length, 'object')}.`);
      },
    });
  let rehearsed = await ask();
  while (rehearsed && !(await confirm(rehearsed))) rehearsed = await ask();
}
