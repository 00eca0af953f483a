import { html, nothing, type TemplateResult } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { counted, grouped, named, nameKey } from '../../core/index.ts';
import { type FieldDescription } from '../../datasets/index.ts';
import '../controls/data-grid.ts';
import { type GridSource } from '../controls/data-grid.ts';
import { doneButton, openDialog } from '../controls/dialog.ts';
import { type Choice, selectField, textField, textInput } from '../controls/form.ts';
import { icon } from '../controls/icons.ts';
import { attempt, pickFiles } from '../controls/local-files.ts';
import { baseName } from '../document/additions.ts';
import { type DraftFile } from '../document/draft.ts';
import { type Edit, set } from '../document/edits.ts';
import { engine } from '../engine/client.ts';
import { listFile, replaceData } from '../session/intake.ts';
import { type Session } from '../session/session.ts';
import { FORMAT_SUGGESTIONS } from '../worksheet/formats.ts';
import { showInfo } from '../worksheet/info-dialog.ts';
import { type Cell, removed } from './cell.ts';
import { fileCellId } from './kinds.ts';

const READING: readonly (readonly [key: string, label: string, choices: readonly Choice[]])[] = [
  [
    'delimiter',
    'Delimiter',
    [
      [',', 'Comma'],
      [';', 'Semicolon'],
      ['tab', 'Tab'],
      ['|', 'Bar'],
    ],
  ],
  [
    'encoding',
    'Encoding',
    ['utf-8', 'utf-16le', 'windows-1252', 'windows-1250', 'windows-1251', 'macintosh'].map((name) => [name, name]),
  ],
  [
    'header',
    'First line',
    [
      ['true', 'Names the fields'],
      ['false', 'Is a record'],
    ],
  ],
  [
    'decimal',
    'Numbers',
    [
      ['.', '1234.50'],
      [',', '1.234,50'],
    ],
  ],
  [
    'dates',
    'Dates',
    [
      ['iso', 'Year, month, day'],
      ['dmy', 'Day, month, year'],
      ['mdy', 'Month, day, year'],
    ],
  ],
];

/** Declares a field's format, or with no text lets it be inferred again. */
function declareFormat(file: DraftFile, fields: readonly FieldDescription[], name: string, text: string): Edit[] {
  const format = text.trim().toUpperCase() || undefined;
  const path = [...file.path, 'fields'];
  // Without a header, the list names the columns in order, so it can have no gap.
  if (file.keys.header === 'false') {
    const at = fields.findIndex((field) => field.name === name);
    return [
      ...fields.slice(0, at + 1).map((field, i) => set([...path, i, 'name'], field.name)),
      set([...path, at, 'format'], format),
    ];
  }
  const at = file.fields.findIndex(
    (field) => named(field.name ?? '', fields, (each) => each.name).at(0)?.name === name,
  );
  if (at < 0) return format ? [set([...path, file.fields.length], { name, format })] : [];
  const bare = Object.keys(file.fields[at]).every((key) => key === 'name' || key === 'format');
  return [!format && bare ? set([...path, at], undefined) : set([...path, at, 'format'], format)];
}

function readingDialog(session: Session, name: string): void {
  openDialog({
    title: `How ${name} is read`,
    session,
    body: (dialog) => {
      const file = session.draft.files.find((each) => each.name === name);
      const detected = session.runner.files.get(name)?.description?.detected ?? {};
      const change = (key: string) => (value: string) =>
        session.edit(`how ${name} is read`, [set(['files', name, key], value || undefined)]);
      const automatic = (key: string, choices: readonly Choice[]): Choice => {
        const found =
          file?.keys[key] === undefined ? choices.find(([value]) => value === String(detected[key]))?.[1] : undefined;
        return ['', found ? `Automatic (${found.toLowerCase()})` : 'Automatic'];
      };
      return (
        file &&
        html`<div class="form">
            ${READING.map(([key, label, choices]) => selectField(label, file.keys[key], [automatic(key, choices), ...choices], change(key)))}
            ${textField('Lines to skip', file.keys.skip, change('skip'), { numeric: true, placeholder: '0' })}
          </div>
          ${doneButton(dialog)}`
      );
    },
  });
}

function gridSource(session: Session, file: DraftFile): GridSource | undefined {
  const { description, key = '' } = session.runner.files.get(file.name) ?? {};
  if (!description) return undefined;
  const { fields, count } = description;
  const details = (column: number): TemplateResult => {
    const { name, format, empty } = fields[column];
    const declared = file.fields.find((field) => nameKey(field.name ?? '') === nameKey(name))?.format;
    const declare = (text: string): void =>
      session.edit(`the format of ${name}`, declareFormat(file, fields, name, text));
    return html`<div class="column-details ${declared ? 'declared' : ''}">
      ${textInput(`Format of ${name}`, declared ?? format, declare, { whenDone: true, code: true, suggestions: FORMAT_SUGGESTIONS, invalid: declared !== undefined && declared.toUpperCase() !== format })}
      <button
        type="button"
        class="link"
        aria-label="Values of ${name}: ${empty ? `${grouped(empty)} empty` : 'none empty'}"
        @click=${() => showInfo(session, { file: file.name, name })}
      >
        ${empty ? `${grouped(empty)} empty` : 'values'}
      </button>
    </div>`;
  };
  const columns = fields.map(({ name, format, range = [] }) => {
    return {
      name,
      numeric: /^[NPIF]/.test(format),
      width: format.startsWith('A') ? Number(format.slice(1)) || 20 : Math.max(0, ...range.map(({ length }) => length)),
    };
  });
  return {
    key,
    label: `Records of ${file.name}`,
    count,
    columns,
    details,
    load: (first, rows) => engine().fileRows(file.name, first, rows),
  };
}

export function fileCell(session: Session, file: DraftFile, index: number): Cell {
  const { name, keys } = file;
  const outcome = session.runner.files.get(name);
  const source = gridSource(session, file);
  const choose = (): Promise<void> =>
    attempt('read the file', async () => {
      const [picked] = await pickFiles(false);
      if (picked) await replaceData(session, file, picked);
    });
  const problems = session.runner.diagnosticsAt(file.path).filter(({ code }) => code !== 'missing-file');
  const body = (): unknown => {
    if (outcome?.missing) {
      return html`<div class="ask">
        <p>This notebook needs <b>${baseName(keys.path ?? name)}</b>. Drop it on the page, or choose it.</p>
        <button type="button" class="primary" @click=${choose}>
          ${icon('file-up')}Choose ${baseName(keys.path ?? name)}…
        </button>
      </div>`;
    }
    if (!source) return outcome || problems.length ? nothing : html`<p class="waiting">${icon('loader')}Reading…</p>`;
    return html`<ff-data-grid
      .source=${source}
      style=${styleMap({ height: `${78 + 26 * Math.min(5, source.count)}px` })}
    ></ff-data-grid>`;
  };
  const size = source && `${counted(source.count, 'record')} · ${counted(source.columns.length, 'field')}`;
  return {
    id: fileCellId(name),
    title: `File ${name}`,
    topic: 'file',
    summary: [keys.path === undefined ? 'in the notebook' : baseName(keys.path), outcome?.missing ? 'missing' : size]
      .filter(Boolean)
      .join(' · '),
    problems,
    problemAction: ({ path = [] }) =>
      path[2] !== 'fields' &&
      html`<button type="button" class="small" @click=${() => readingDialog(session, name)}>How it is read…</button>`,
    mover: (step) =>
      session.draft.files[index + step]
        ? () => session.edit(`moving ${name}`, [{ op: 'move', path: file.path, to: index + step }])
        : undefined,
    menu: [
      { label: 'New transaction on this file', act: () => listFile(session, name) },
      { label: 'How it is read…', act: () => readingDialog(session, name) },
      { label: 'Replace the data…', act: choose },
      {
        label: 'Remove the file',
        act: () => (session.edit(`removing ${name}`, [set(file.path, undefined)]), removed(session, name)),
      },
    ],
    body,
  };
}
