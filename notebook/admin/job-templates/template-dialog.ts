import { html, nothing, type TemplateResult } from 'lit';
import { type OutputFormat } from '../../../layouts/index.ts';
import { selectField, textField } from '../../controls/form.ts';
import { numberField } from '../../jobs/number-field.ts';
import { FORMAT_CHOICES } from '../../jobs/output-fields.ts';
import { sendingFields } from '../../jobs/sending-fields.ts';
import { type Destination, type Template } from '../../jobs/shapes.ts';
import { api, path } from '../../team/api.ts';
import { formDialog } from '../../team/form-dialog.ts';

/** Without a template, it adds one. */
export function templateDialog(destinations: readonly Destination[], old?: Template): Promise<boolean> {
  const template: Template = structuredClone(old) ?? { name: '' };
  const limit = (
    key: 'records' | 'pages' | 'seconds' | 'retries' | 'keepHours',
    label: string,
    placeholder: string,
    min = 1,
  ): TemplateResult => numberField(label, template[key], (value) => (template[key] = value), { placeholder, min });
  const body = (): TemplateResult =>
    html`<div class="form">
        ${old ? nothing : textField('Name', template.name, (text) => (template.name = text))}
        ${selectField('Format', template.format, [['', 'As each job says'], ...FORMAT_CHOICES], (format) => (template.format = (format || undefined) as OutputFormat))}
        <div class=${old ? '' : 'whole'}>
          ${textField('Description', template.description, (text) => (template.description = text || undefined))}
        </div>
        ${sendingFields(template, destinations, 'As each job says')}
      </div>
      <h3>Limits</h3>
      <div class="form thirds">
        ${limit('records', 'Most records', 'The profile’s')}${limit('pages', 'Most pages', 'The profile’s')}${limit('seconds', 'Most seconds', 'The server’s')}
        ${limit('retries', 'Retries', 'The server’s', 0)}${limit('keepHours', 'Hours to keep the output', 'The server’s')}
      </div>`;
  return formDialog({
    title: old ? `The job template ${old.name}` : 'Add a job template',
    submit: old ? 'Save' : 'Add',
    body,
    act() {
      const name = template.name.trim();
      if (!name) throw new Error('Give it a name.');
      return api.put(
        path`job-templates/${name}`,
        { ...template, name },
        { headers: old ? {} : { 'If-None-Match': '*' } },
      );
    },
  });
}
