import { html, nothing } from 'lit';
import { toast } from '../../controls/toast.ts';
import { listField } from '../../jobs/sending-fields.ts';
import { type DestinationKind } from '../../jobs/shapes.ts';
import { askUnread } from '../../jobs/unread.ts';
import { api, path } from '../../team/api.ts';
import { formDialog } from '../../team/form-dialog.ts';
import { type Definition } from './definition.ts';

const EFFECTS: Readonly<Record<DestinationKind, string>> = {
  inbox: 'This puts a short document in your inbox.',
  folder: 'This writes a short document to the folder.',
  mail: 'This sends a message with a short document.',
  printer: 'This prints one page.',
  webhook: 'This posts a short, signed document.',
};

export function testDialog({ name, kind, domains = [] }: Definition): Promise<boolean> {
  let to: string[] | undefined;
  return formDialog({
    title: `Test ${name}`,
    submit: 'Send the test',
    body: () =>
      html`<div class="form single">
        <p>${EFFECTS[kind]}</p>
        ${kind === 'mail' ? listField('To', to, (typed) => (to = typed), `An address in ${domains.join(', ').replace(/^\*$/, 'any domain')}.`) : nothing}
      </div>`,
    async act() {
      const { ok, detail } = await api.post<{ ok: boolean; detail: string }>(
        path`destination-definitions/${name}/test`,
        { to },
      );
      if (!ok) throw new Error(detail);
      toast(`${name} took the test. ${detail}`);
      if (kind === 'inbox') await askUnread();
    },
  });
}
