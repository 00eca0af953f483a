import { html } from 'lit';
import { textField } from '../../controls/form.ts';
import { attempt } from '../../controls/local-files.ts';
import { api } from '../../team/api.ts';
import { formDialog } from '../../team/form-dialog.ts';

const KEYS = { audit: 'auditDays', errors: 'errorDays' } as const;

export function retentionDialog(log: keyof typeof KEYS): Promise<void> {
  return attempt('read how long entries are kept', async () => {
    const key = KEYS[log];
    let days = String((await api.get<Record<string, number | null>>('retention'))[key] ?? '');
    const hint = 'Empty keeps them for ever. Older entries are deleted now, and from then on every hour.';
    await formDialog({
      title: 'Keep entries for',
      submit: 'Save',
      body: () =>
        html`<div class="form">${textField('Days', days, (typed) => (days = typed), { numeric: true, hint })}</div>`,
      act() {
        if (!/^\s*([1-9]\d*)?\s*$/.test(days)) throw new Error('Write a whole number of days, or nothing.');
        return api.patch('retention', { [key]: Number(days) || null });
      },
    });
  });
}
