import { html } from 'lit';
import { counted, type Delivered, receiptText } from '../../core/index.ts';
import { toast } from '../controls/toast.ts';
import { routeOf } from '../libraries/addresses.ts';
import { newId } from '../store/database.ts';
import { api } from '../team/api.ts';
import { formDialog } from '../team/form-dialog.ts';
import { diagnosticList } from '../team/loaded.ts';
import { fileChanged } from '../user-files/changes.ts';
import { pageOf } from '../user-files/words.ts';
import { type Order } from './order.ts';

/** Says what a saved transaction would write to its user file, and then has the server write it. */
export async function writeDialog(order: Order): Promise<void> {
  const [address, body] = [`${routeOf(order.outline)}/apply?${order.query()}`, order.body()];
  const { file, mode, count, warnings } = await api.post<Delivered>(`${address}&dryRun=true`, body);
  // After a lost answer, the same key makes a second try safe.
  const headers = { 'Idempotency-Key': newId() };
  const [records, isReplacing] = [counted(count, 'record'), mode === 'replace'];
  const effect = isReplacing
    ? html`This replaces the records of the user file <b>${file}</b> by ${records}.`
    : html`This adds ${records} to the user file <b>${file}</b>.`;
  await formDialog({
    title: `Write to ${file}`,
    submit: isReplacing ? 'Replace' : 'Append',
    danger: isReplacing,
    body: () =>
      html`<p>${effect} If the server has no such file, it is made.</p>
        ${diagnosticList(warnings)}`,
    async act() {
      const { receipt } = await api.post<Extract<Delivered, { outcome: 'done' }>>(address, body, { headers });
      fileChanged({ userFile: file });
      toast(receiptText(receipt), {
        label: 'Show the file',
        act: () => (location.hash = pageOf({ name: file, home: 'server' })),
      });
    },
  });
}
