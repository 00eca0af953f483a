import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { counted, isError, nameKey } from '../../core/index.ts';
import { isOfSending, keepsInUserFile } from '../burst/keys.ts';
import { type CellParts } from '../cells/cell.ts';
import { type Choice, selectField, textField } from '../controls/form.ts';
import { icon } from '../controls/icons.ts';
import { properties } from '../controls/view.ts';
import { type DraftTransaction, mapping } from '../document/draft.ts';
import { type Plain, set } from '../document/edits.ts';
import type { Session } from '../session/session.ts';
import { isUsable } from './actions.ts';
import { ListingView } from './listing-view.ts';
import { AT_HOME, meantBy } from './shapes.ts';
import { pageOf, STATUSES } from './words.ts';
import { writeDialog } from './write-dialog.ts';

const MODES: readonly Choice[] = [
  ['append', 'Append to its records'],
  ['replace', 'Replace its records'],
];

export function destinationOf({ tree }: DraftTransaction): Record<'userFile' | 'mode' | 'description', string> {
  const keys = mapping(mapping(tree).destination);
  const text = (key: string): string => (typeof keys[key] === 'string' ? keys[key] : '');
  return { userFile: text('userFile'), mode: text('mode').toLowerCase() || 'append', description: text('description') };
}

function change(session: Session, transaction: DraftTransaction, values: Record<string, Plain>): void {
  const path = [...transaction.path, 'destination'];
  const edits = Object.entries(values).map(([key, value]) => set([...path, key], value));
  session.edit('the destination', edits, { typing: [...path, ...Object.keys(values)].join() });
}

/** The file's name, with the user's files on offer, and how the named one stands. */
class DestinationName extends ListingView {
  static override properties = properties('session', 'transaction');
  declare session: Session;
  declare transaction: DraftTransaction;

  protected override render(): TemplateResult {
    const { session, transaction } = this;
    const { userFile } = destinationOf(transaction);
    this.all.show(() => nothing);
    const files = this.all.value?.files;
    const file = files && meantBy(userFile, files);
    const offered = files?.filter((each) => isUsable(each) && each.may.includes('add')) ?? [];
    const state =
      file && (isUsable(file) ? `has ${counted(file.count, 'record')}` : `is ${STATUSES[file.status].toLowerCase()}`);
    const hint = file
      ? html`<a href=${pageOf(file)}>${file.name}</a> ${state}, ${AT_HOME[file.home]}.`
      : files && userFile && 'The first write makes it.';
    const rename = (text: string): void => {
      const isAlone = Object.keys(mapping(mapping(transaction.tree).destination)).every((key) => key === 'userFile');
      if (text.trim() || !isAlone) change(session, transaction, { userFile: text.trim() || undefined });
      else session.edit('the destination', [set([...transaction.path, 'destination'], undefined)]);
    };
    const suggestions = offered.map(({ name, description = '' }) => [name, description] as const);
    return textField('User file', userFile, rename, { whenDone: true, placeholder: 'Its name', suggestions, hint });
  }
}

customElements.define('ff-destination-name', DestinationName);

function keyTable(session: Session, transaction: DraftTransaction): unknown {
  const written = session.runner.outcomes[transaction.index]?.written ?? [];
  const listed = (key: 'key' | 'unique'): string[] =>
    [mapping(mapping(transaction.tree).destination)[key]].flat().filter((name) => typeof name === 'string');
  const [keys, uniques] = [listed('key'), listed('unique')];
  // A key that is no longer written has to stay in view, to be taken away.
  const all = [...written, ...keys, ...uniques];
  const fields = all.filter((name, i) => all.findIndex((each) => nameKey(each) === nameKey(name)) === i);
  const box = (key: 'key' | 'unique', name: string): TemplateResult => {
    const has = (names: string[]): boolean => names.some((each) => nameKey(each) === nameKey(name));
    const put = (names: string[], isIn: boolean): Plain => {
      const now = [...names.filter((each) => nameKey(each) !== nameKey(name)), ...(isIn ? [name] : [])];
      return now.length ? now : undefined;
    };
    const isOn = has(uniques) || (key === 'key' && has(keys));
    const toggle = (): void =>
      change(session, transaction, {
        key: put(keys, key === 'key' ? !isOn : isOn),
        unique: put(uniques, key === 'unique' && !isOn),
      });
    return html`<td class="flag">
      <input
        type="checkbox"
        aria-label="${name} is ${key === 'key' ? 'a key' : 'unique'}"
        .checked=${live(isOn)}
        @change=${toggle}
      />
    </td>`;
  };
  if (!fields.length) return nothing;
  const count = new Set([...keys, ...uniques].map(nameKey)).size;
  return html`<details class="whole written">
    <summary>${counted(fields.length, 'field')}, ${count ? counted(count, 'key') : 'no key'}</summary>
    <table class="plain">
      <thead>
        <tr>
          <th>Field</th>
          <th class="flag">Key</th>
          <th class="flag">Unique</th>
        </tr>
      </thead>
      <tbody>
        ${fields.map(
          (name) =>
            html`<tr>
              <td>${name}</td>
              ${box('key', name)}${box('unique', name)}
            </tr>`,
        )}
      </tbody>
    </table>
  </details>`;
}

export function destinationCell(session: Session, transaction: DraftTransaction): CellParts {
  const { userFile, mode, description } = destinationOf(transaction);
  const problems = session.runner
    .diagnosticsAt([...transaction.path, 'destination'])
    .filter(({ path }) => !isOfSending(path));
  const more = (): TemplateResult =>
    html`${selectField('Each write', mode, MODES, (value) => change(session, transaction, { mode: value === 'append' ? undefined : value }))}
      <div class="whole">
        ${textField('What the file holds', description, (text) => change(session, transaction, { description: text || undefined }))}
      </div>
      ${keyTable(session, transaction)}`;
  return {
    title: 'Destination',
    topic: 'destination',
    summary: userFile && `${mode === 'replace' ? 'replaces' : 'appends to'} ${userFile}`,
    problems,
    tools: html`<button
      type="button"
      class="small primary"
      ?disabled=${problems.some(isError)}
      @click=${() => writeDialog(session, transaction)}
    >
      ${icon('save')}Write…
    </button>`,
    body: () =>
      html`<div class="form">
        <ff-destination-name .session=${session} .transaction=${transaction}></ff-destination-name>
        ${keepsInUserFile(transaction) ? more() : nothing}
      </div>`,
  };
}
