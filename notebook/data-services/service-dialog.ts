import { html, nothing, type TemplateResult } from 'lit';
import { kebabCase, named } from '../../core/index.ts';
import { type Dialog, openDialog } from '../controls/dialog.ts';
import { icon } from '../controls/icons.ts';
import { attempt } from '../controls/local-files.ts';
import { toast } from '../controls/toast.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { routeOf } from '../libraries/addresses.ts';
import { type Address } from '../libraries/shapes.ts';
import { turnedDown } from '../profiles/allowed.ts';
import { word } from '../report/curl.ts';
import { inputValues } from '../session/chain.ts';
import { type Session } from '../session/session.ts';
import { api, download, path, request } from '../team/api.ts';
import { Loaded } from '../team/loaded.ts';
import { isTeam } from '../team/me.ts';
import { copyBox } from '../team/parts.ts';
import { linkTo } from '../team/place.ts';

/** As much of JSON Schema as a service's document uses. */
interface Schema {
  readonly type?: string | readonly string[];
  readonly format?: string;
  readonly title?: string;
  readonly default?: string | number | null;
  readonly items?: Schema;
  readonly 'x-format'?: string;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
}

interface Description {
  readonly components: { readonly schemas: Readonly<Record<'Inputs' | 'Record', Schema>> };
}

interface Asked {
  readonly notebook: Address;
  readonly transaction: string;
  /** As typed. They go into the curl line. */
  readonly inputs: Readonly<Record<string, string>>;
  /** By default, the last saved. */
  readonly version?: number;
  readonly hasUnsaved?: boolean;
}

function typeWords({ type = [], format, items }: Schema): string {
  if (items) return `array of ${typeWords(items)}`;
  const types = [type].flat().filter((each) => each !== 'null');
  return types.join(' or ') + (format ? ` (${format})` : '');
}

function memberTable(caption: string, { properties = {}, required = [] }: Schema, isInput: boolean): unknown {
  const row = ([name, schema]: [string, Schema]): TemplateResult => {
    const initial = required.includes(name) ? 'Required' : schema.default === null ? 'Empty' : schema.default;
    return html`<tr>
      <td class="code">${name}</td>
      <td>${typeWords(schema)}</td>
      <td class="code">${schema['x-format']}</td>
      <td>${isInput ? initial : schema.title}</td>
    </tr>`;
  };
  const rows = Object.entries(properties).map(row);
  if (!rows.length) return nothing;
  return html`<table class="plain service-members">
    <thead>
      <tr>
        <th>${caption}</th>
        <th>In JSON</th>
        <th>Format</th>
        <th>${isInput ? 'Default' : 'Heading'}</th>
      </tr>
    </thead>
    <tbody>
      ${rows}
    </tbody>
  </table>`;
}

function curlLine(address: string, { properties = {}, required = [] }: Schema, { inputs, version }: Asked): string {
  const query = new URLSearchParams(version ? { version: String(version) } : {});
  for (const name of Object.keys(properties)) {
    const typed = named(name, Object.entries(inputs), ([each]) => each).at(0)?.[1];
    if (typed !== undefined || required.includes(name)) query.set(`input.${name}`, typed ?? 'VALUE');
  }
  const token = isTeam() ? ' -H "Authorization: Bearer $TOKEN"' : '';
  return `curl --fail-with-body${token} ${word(query.size ? `${address}?${query}` : address)}`;
}

/** How a program calls a saved transaction. */
export function showService(asked: Asked): void {
  const { notebook, transaction, version, hasUnsaved } = asked;
  const [route, options] = [routeOf(notebook) + path`/services/${transaction}`, { query: { version } }];
  const address = linkTo(`api/v1/${route}`);
  const described = new Loaded({ requestUpdate: () => dialog.redraw() }, () =>
    api.get<Description>(`${route}/openapi.json`, options),
  );
  const save = (file: string) => (): Promise<void> =>
    attempt('download it', () =>
      download(request('GET', `${route}/${file}`, undefined, options), `${kebabCase(transaction)}-${file}`),
    );
  const details = ({ components: { schemas } }: Description): TemplateResult =>
    html`<h3>Address</h3>
      ${copyBox('Address of the service', address)}
      <h3>From a shell</h3>
      ${copyBox('The curl line', curlLine(address, schemas.Inputs, asked))}
      <p class="explanation">Add <code>mode=context</code> to page through a large result with a cursor.</p>
      <h3>Schema</h3>
      ${memberTable('Input', schemas.Inputs, true)}${memberTable('Field', schemas.Record, false)}
      <div class="buttons">
        <button type="button" @click=${save('openapi.json')}>${icon('download')}OpenAPI document</button>
        <button type="button" class="primary" @click=${save('client.ts')}>${icon('download')}TypeScript client</button>
      </div>`;
  const body = (): TemplateResult =>
    html`<p class="explanation service-about" tabindex="-1" autofocus>
        A program gets the records of ${transaction} as JSON, with its user's rights, from
        ${version ? `version ${version}` : 'the last saved version'}.
        ${hasUnsaved ? html`<b>Your edits count once you have saved a version.</b>` : nothing}
      </p>
      ${described.show(details)}`;
  const dialog: Dialog = openDialog({ title: 'Data service', size: 'wide', body });
}

export function openService(session: Session, transaction: DraftTransaction): void {
  const { link } = session;
  if (!link) return toast('Only a notebook in a library is a data service. Save it to one first.');
  if (turnedDown(session, transaction, 'dataServices', 'json')) return;
  showService({
    notebook: link.origin,
    transaction: transaction.name,
    inputs: inputValues(session, transaction),
    hasUnsaved: link.isChanged || Boolean(link.entry?.draft),
  });
}
