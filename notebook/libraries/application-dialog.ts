import { html, nothing, type TemplateResult } from 'lit';
import { type Dialog } from '../controls/dialog.ts';
import { checkbox, textField, textInput } from '../controls/form.ts';
import { icon, iconButton } from '../controls/icons.ts';
import { api } from '../team/api.ts';
import { formDialog } from '../team/form-dialog.ts';
import { hasStatus } from '../team/refusal.ts';
import { named } from './destination.ts';
import { type Application, type Parameter } from './shapes.ts';

type Row = { -readonly [K in keyof Parameter]: Parameter[K] };

function parameterTable(rows: Row[], { redraw }: Dialog): TemplateResult {
  const line = (row: Row, index: number): TemplateResult =>
    html`<tr>
      <td>${textInput(`Name of parameter ${index + 1}`, row.name, (text) => (row.name = text), { code: true })}</td>
      <td>${textInput(`Label of parameter ${index + 1}`, row.label, (text) => (row.label = text || undefined))}</td>
      <td>
        ${textInput(`Default of parameter ${index + 1}`, row.default, (text) => (row.default = text || undefined), { suggestions: [['*USER', 'Whoever follows the link']] })}
      </td>
      <td>${checkbox('Fixed', Boolean(row.fixed), (on) => (row.fixed = on || undefined))}</td>
      <td>${iconButton('x', `Remove parameter ${index + 1}`, () => (rows.splice(index, 1), redraw()))}</td>
    </tr>`;
  const table = html`<table class="plain parameters">
    <thead>
      <tr>
        <th>Parameter</th>
        <th>Asked for as</th>
        <th>Default</th>
        <td></td>
        <td></td>
      </tr>
    </thead>
    <tbody>
      ${rows.map(line)}
    </tbody>
  </table>`;
  return html`<div class="whole">
    ${rows.length ? table : nothing}
    <button type="button" class="small" @click=${() => (rows.push({ name: '' }), redraw())}>
      ${icon('plus')}Add a parameter
    </button>
  </div>`;
}

/** Changes an application, or without one adds one. */
export function editApplication(routeOf: (name: string) => string, old?: Application): Promise<boolean> {
  const typed = { name: old?.name ?? '', description: old?.description ?? '', url: old?.url ?? '' };
  const rows: Row[] = old?.parameters.map((each) => ({ ...each })) ?? [];
  let etag = old?.etag;
  const hint = "{NAME} after the host stands for a parameter's value. Other parameters are added to the query.";
  const field = (label: string, key: keyof typeof typed, options = {}): TemplateResult =>
    html`<div class="whole">${textField(label, typed[key], (text) => (typed[key] = text), options)}</div>`;
  return formDialog({
    title: old ? `Edit ${old.name}` : 'Add an application',
    submit: 'Save',
    body: (dialog) =>
      html`<div class="form">
        ${old ? nothing : field('Name', 'name')}${field('Description', 'description')}
        ${field('Address', 'url', { code: true, placeholder: 'https://crm.example.com/customers/{customer}', hint })}
        ${parameterTable(rows, dialog)}
      </div>`,
    act: async () => {
      const route = routeOf(named({ library: '', name: typed.name }).name);
      const parameters = rows
        .filter((row) => Object.values(row).some(Boolean))
        .map((row) => ({ ...row, name: row.name.trim() }));
      const body = { description: typed.description || null, url: typed.url.trim(), parameters };
      try {
        await api.put(route, body, { headers: etag ? { 'If-Match': etag } : { 'If-None-Match': '*' } });
      } catch (thrown) {
        if (!etag || !hasStatus(thrown, 412)) throw thrown;
        const theirs = await api.get<Application>(route);
        etag = theirs.etag;
        const names = theirs.parameters.map(({ name }) => name).join(', ') || 'none';
        const message = `${theirs.changedBy} has changed it meanwhile, to ${theirs.url} (parameters: ${names}). Save again to replace that.`;
        throw new Error(message, { cause: thrown });
      }
    },
  });
}
