import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { type Dialog } from '../../controls/dialog.ts';
import { selectField, textField } from '../../controls/form.ts';
import { type DestinationKind } from '../../jobs/shapes.ts';
import { KINDS } from '../../jobs/words.ts';
import { api, path } from '../../team/api.ts';
import { formDialog } from '../../team/form-dialog.ts';
import { isTeam } from '../../team/me.ts';
import { ApiError, hasStatus } from '../../team/refusal.ts';
import { namePicker } from '../users/name-picker.ts';
import { type Directory } from '../users/people.ts';
import { type Definition } from './definition.ts';
import { kindFields } from './kind-fields.ts';
import { inFormWords } from './labels.ts';
import { newSigningKey } from './secret-field.ts';

function asKind({ name, description, users, groups }: Definition, kind: DestinationKind): Definition {
  return { name, description, users, groups, kind, ...(kind === 'webhook' && { secret: newSigningKey() }) };
}

/** Without a definition, it adds one. Resolves with what was saved. */
export async function destinationDialog(
  { users, groups }: Pick<Directory, 'users' | 'groups'>,
  old?: Definition,
): Promise<Definition | undefined> {
  let draft: Definition = structuredClone(old) ?? { name: '', kind: 'mail', users: [], groups: [] };
  let saved: Definition | undefined;
  const body = ({ redraw }: Dialog): TemplateResult => {
    const naming = html`${textField('Name', draft.name, (text) => (draft.name = text), { hint: 'Notebooks and schedules use it.' })}
    ${selectField('Kind', draft.kind, Object.entries(KINDS), (kind) => (draft = asKind(draft, kind as DestinationKind)))}`;
    const picker = (key: 'users' | 'groups', label: string, all: readonly { name: string }[]): TemplateResult =>
      namePicker(
        label,
        all.map(({ name }) => name),
        draft[key],
        (chosen) => ((draft[key] = chosen), redraw()),
      );
    const who = html`<h3>Who may use it, besides administrators</h3>
      <div class="form">${picker('groups', 'Groups', groups)}${picker('users', 'Users', users)}</div>`;
    return html`<div class="form">
        ${old ? nothing : naming}
        <div class="whole">
          ${textField('Description', draft.description ?? '', (text) => (draft.description = text || undefined))}
        </div>
        ${keyed(draft.kind, kindFields(draft, old))}
      </div>
      ${isTeam() ? who : nothing}`;
  };
  await formDialog({
    title: old ? `The destination ${old.name}` : 'Add a destination',
    submit: old ? 'Save' : 'Add',
    body,
    async act() {
      const name = draft.name.trim();
      if (!name) throw new Error('Give it a name.');
      const headers: Record<string, string> = old ? {} : { 'If-None-Match': '*' };
      try {
        saved = await api.put<Definition>(path`destination-definitions/${name}`, { ...draft, name }, { headers });
      } catch (thrown) {
        throw hasStatus(thrown, 400, 422) ? new ApiError(thrown.status, thrown.diagnostics.map(inFormWords)) : thrown;
      }
    },
  });
  return saved;
}
