import { html, nothing, type TemplateResult } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { counted, parseFormat } from '../../core/index.ts';
import type { DescribedField } from '../../datasets/index.ts';
import '../controls/data-grid.ts';
import { type GridSource } from '../controls/data-grid.ts';
import { icon } from '../controls/icons.ts';
import { menuButton } from '../controls/menu.ts';
import { properties } from '../controls/view.ts';
import type { Listing } from '../engine/user-file-tasks.ts';
import { banner } from '../pages/banner.ts';
import { diagnosticList } from '../team/loaded.ts';
import { isTeam, signInAgain } from '../team/me.ts';
import { byteSize, moment, screenHead } from '../team/parts.ts';
import { type Column, table } from '../team/table.ts';
import { formatInWords } from '../worksheet/formats.ts';
import {
  changeEntries,
  describeDialog,
  isUsable,
  loadDialog,
  managingEntries,
  mayUndo,
  retrieve,
  undoDialog,
} from './actions.ts';
import { gridColumns } from './columns.ts';
import { ListingView } from './listing-view.ts';
import { HOMES, isReadable, isSameName, meantBy, type PlacedFile } from './shapes.ts';
import './sharing.ts';
import { startAddress } from './starts.ts';
import { homes, task } from './tasks.ts';
import { changeInWords, day, expiry, statusTag } from './words.ts';

const ROWS_IN_VIEW = 12;

function records(file: PlacedFile): unknown {
  const { name, home, revision, count, fields } = file;
  if (!isReadable(file)) return nothing;
  const source: GridSource = {
    key: revision,
    label: `Records of ${name}`,
    count,
    columns: gridColumns(fields),
    load: (first, rows) => task('rows', { name, home }, revision, first, rows),
  };
  const height = `${48 + 26 * Math.min(ROWS_IN_VIEW, count)}px`;
  const ways = changeEntries(file).filter(({ label }) => /^(Add|Load)/.test(label));
  const none = html`<div class="empty">
    It has no records.
    <div class="file-buttons">
      ${ways.map(({ label, act }) => html`<button type="button" @click=${act}>${label}</button>`)}
    </div>
  </div>`;
  return html`<h2>Records</h2>
    ${count ? html`<ff-data-grid .source=${source} style=${styleMap({ height })}></ff-data-grid>` : none}`;
}

function rules({ key, unique, required }: DescribedField): string {
  return [unique ? 'Unique key' : key && 'Key', required && 'Required'].filter(Boolean).join(', ');
}

function fieldList({ name, fields }: PlacedFile): TemplateResult {
  const optional = (title: string, key: 'heading' | 'mask' | 'description'): Column<DescribedField>[] =>
    fields.some((field) => field[key]) ? [{ title, cell: (field: DescribedField) => field[key] }] : [];
  return table({
    label: `Fields of ${name}`,
    rows: fields,
    name: (field) => field.name,
    empty: nothing,
    columns: [
      { title: 'Field', cell: (field) => field.name },
      {
        title: 'Format',
        cell: ({ format }) =>
          html`<code>${format}</code> <span class="faint">${formatInWords(parseFormat(format))}</span>`,
      },
      { title: 'Rules', cell: rules },
      ...optional('Heading', 'heading'),
      ...optional('Edit mask', 'mask'),
      ...optional('Description', 'description'),
    ],
  });
}

function facts(file: PlacedFile): TemplateResult {
  const { home, owner, isOwn, count, bytes, may, lastChange } = file;
  const undo = html`<button type="button" class="small" @click=${() => undoDialog(file)}>
    ${icon('undo-2')}Undo…
  </button>`;
  const all = {
    Status: statusTag(file),
    'Kept by': HOMES[home],
    Owner: !isOwn && owner,
    'You may': !isOwn && ['read', ...may].join(', '),
    Holds: `${counted(count, 'record')} · ${byteSize(bytes)}`,
    Created: moment(file.createdAt),
    Changed: moment(file.changedAt),
    'Last day': file.expires ? expiry(file) : 'None',
    'Last change':
      lastChange &&
      html`${changeInWords(lastChange).replace('the', 'The')}${lastChange.user && isTeam() ? `, by ${lastChange.user}` : ''}
      ${mayUndo(file) ? undo : nothing}`,
  };
  const fact = ([term, value]: [string, unknown]): unknown =>
    value
      ? html`<div>
          <dt>${term}</dt>
          <dd>${value}</dd>
        </div>`
      : nothing;
  return html`<dl class="card user-file-facts">${Object.entries(all).map(fact)}</dl>`;
}

function notice(file: PlacedFile): unknown {
  const { status, keptUntil, isOwn, isHidden, expires = '' } = file;
  const own = (label: string, act: () => unknown): Parameters<typeof banner>[1] => (isOwn ? [[label, act]] : []);
  if (status === 'expired') {
    const purge = keptUntil ? ` From ${day(keptUntil)} on, it can be purged.` : '';
    const text = `Its last day was ${day(expires)}, and it cannot be used until it has a later one.${purge}`;
    return banner(
      text,
      own('Keep it longer…', () => describeDialog(file)),
    );
  }
  if (status !== 'in-use' && keptUntil) {
    const text = `${status === 'deleted' ? 'It is deleted, and' : 'Its records are cleared, and'} can be retrieved until ${day(keptUntil)}.`;
    return banner(
      text,
      own('Retrieve', () => retrieve(file)),
      'info',
    );
  }
  const hidden = 'Notebooks get the server’s file of this name. To use this one, copy or move it under another name.';
  return isHidden ? banner(hidden, [], 'info') : nothing;
}

class FilePage extends ListingView {
  static override properties = properties('name', 'home');
  declare name: string;
  /** Without it, or once the file has moved, it is the file that a notebook would get. */
  declare home: string | null;

  private missing({ trouble }: Listing): TemplateResult {
    const signIn = html`<button type="button" class="primary" @click=${signInAgain}>Sign in</button>`;
    return html`${diagnosticList(trouble ?? [])}
      <div class="empty">
        <h1>You have no user file ${this.name}</h1>
        ${isTeam() && !homes().includes('server') ? signIn : nothing}
      </div>`;
  }

  private page(all: Listing): TemplateResult {
    const { name, home } = this;
    const file =
      all.files.find((each) => each.home === home && isSameName(each.name, name)) ?? meantBy(name, all.files);
    if (!file) return this.missing(all);
    const report = (): unknown => (location.hash = startAddress('report', file));
    const buttons = html`${isUsable(file) ? html`<button type="button" class="primary" @click=${report}>${icon('file-plus')}New report</button>` : nothing}
    ${changeEntries(file).length ? menuButton('Change records', () => changeEntries(file), html`${icon('pencil')}Change records${icon('chevron-down')}`) : nothing}
    ${menuButton(`Actions for ${file.name}`, () => managingEntries(file))}`;
    const dropped = ({ detail }: CustomEvent<File[]>): unknown =>
      isReadable(file) && file.may.includes('add') && loadDialog(file, detail.at(0));
    const isShareable = isTeam() && file.home === 'server' && file.isOwn && file.status !== 'deleted';
    return html`<div data-takes-files @files=${dropped}>
      ${screenHead(file.name, file.description, buttons)} ${notice(file)} ${facts(file)} ${records(file)}
      <h2>Fields</h2>
      ${fieldList(file)} ${isShareable ? html`<ff-user-file-sharing .file=${file}></ff-user-file-sharing>` : nothing}
    </div>`;
  }

  protected override render(): TemplateResult {
    return html`<a class="way-back" href="#/user-files">All user files</a>${this.all.show((all) => this.page(all))}`;
  }
}

customElements.define('ff-user-file', FilePage);
