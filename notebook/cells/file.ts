import { html, nothing, type TemplateResult } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { counted, grouped } from '../../core/index.ts';
import '../controls/data-grid.ts';
import { type GridSource } from '../controls/data-grid.ts';
import { textInput } from '../controls/form.ts';
import { icon } from '../controls/icons.ts';
import { attempt, pickFiles } from '../controls/local-files.ts';
import { baseName } from '../document/additions.ts';
import { declarationOf, declare } from '../document/dictionary.ts';
import { type DraftFile } from '../document/draft.ts';
import { whyKept } from '../libraries/kept-data.ts';
import { forget } from '../document/drift.ts';
import { set } from '../document/edits.ts';
import { entryText, marksOf } from '../document/fields.ts';
import { descriptorsDialog } from '../descriptors/descriptors-dialog.ts';
import { engine } from '../engine/client.ts';
import { listFile, replaceData } from '../session/intake.ts';
import { type Session } from '../session/session.ts';
import { sharedBar, sharedProblemAction } from '../shared-files/file-parts.ts';
import {
  layoutEntry,
  userFileBar,
  userFileEntries,
  userFileOrigin,
  userFileProblemAction,
} from '../user-files/file-parts.ts';
import { FORMAT_SUGGESTIONS } from '../worksheet/formats.ts';
import { showInfo } from '../worksheet/info-dialog.ts';
import { type Cell, removed } from './cell.ts';
import { dictionaryDialog } from './file-dictionary.ts';
import { readingBar, readingDialog } from './file-reading.ts';
import { fileCellId } from './kinds.ts';
import { hasRecordLayout, recordLayoutDialog } from './record-layout.ts';

/** In characters, for a column of several values a record. */
const REPEATING_WIDTH = 40;

function gridSource(session: Session, file: DraftFile): GridSource | undefined {
  const { description, key = '' } = session.runner.files.get(file.name) ?? {};
  if (!description?.fields.length) return undefined;
  const { count } = description;
  const fields = description.fields.filter(({ descriptor }) => !descriptor);
  const names = fields.map(({ name }) => name);
  const details = (column: number): TemplateResult => {
    const { name, format, empty } = fields[column];
    const declared = declarationOf(file, names, name).format;
    const declareFormat = (text: string): void =>
      session.edit(`the format of ${name}`, [
        ...declare(file, names, name, 'format', text.trim().toUpperCase() || undefined),
        ...forget(session.draft, file, name),
      ]);
    return html`<div class="column-details ${declared ? 'declared' : ''}" title=${entryText(fields[column]) || nothing}>
      ${(file.keys.shared ?? file.keys.userFile) ? html`<code>${format}</code>` : textInput(`Format of ${name}`, declared ?? format, declareFormat, { whenDone: true, code: true, suggestions: FORMAT_SUGGESTIONS, invalid: declared !== undefined && declared.toUpperCase() !== format })}
      <button
        type="button"
        class="link"
        aria-label="Values of ${name}: ${empty ? `${grouped(empty)} empty` : 'none empty'}"
        @click=${() => showInfo(session, { file: file.name, name })}
      >
        ${empty ? `${grouped(empty)} empty` : 'values'}
      </button>
      <span class="faint">${marksOf(fields[column])} ${fields[column].description}</span>
    </div>`;
  };
  const columns = fields.map(({ name, format, range = [], dimensions }) => {
    if (dimensions) return { name, numeric: false, width: REPEATING_WIDTH };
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

function originOf(session: Session, file: DraftFile): string {
  const { keys } = file;
  if (keys.userFile) return userFileOrigin(session, file);
  if (keys.path !== undefined) return baseName(keys.path);
  return keys.shared ? `shared as ${keys.shared}` : keys.connection ? 'from a connection' : 'in the notebook';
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
  const layOut = (): void => recordLayoutDialog(session, name, (current) => gridSource(session, current));
  const showDescriptors = (): void => descriptorsDialog(session, name);
  const descriptors = outcome?.description?.fields.filter(({ descriptor }) => descriptor).length;
  const kept = whyKept(session.link, keys.path ?? '');
  const body = (): unknown => {
    if (outcome?.missing) {
      return html`<div class="ask">
        <p>
          ${kept ? `${kept} To try the notebook here, choose a file of your own.` : html`This notebook needs <b>${baseName(keys.path ?? name)}</b>. Drop it on the page, or choose it.`}
        </p>
        <button type="button" class="primary" @click=${choose}>
          ${icon('file-up')}Choose ${baseName(keys.path ?? name)}…
        </button>
      </div>`;
    }
    if (!outcome && !problems.length) return html`<p class="waiting">${icon('loader')}Reading…</p>`;
    const bar = keys.userFile
      ? userFileBar(session, file)
      : keys.shared
        ? sharedBar(session, name)
        : readingBar(session, file, choose);
    if (!source) return bar;
    return html`${bar}<ff-data-grid
        .source=${source}
        style=${styleMap({ height: `${78 + 26 * Math.min(5, source.count)}px` })}
      ></ff-data-grid>`;
  };
  const size = source && `${counted(source.count, 'record')} · ${counted(source.columns.length, 'field')}`;
  return {
    id: fileCellId(name),
    title: `File ${name}`,
    topic: 'file',
    summary: [
      originOf(session, file),
      outcome?.missing ? (kept ? 'on the server' : 'missing') : size,
      descriptors && counted(descriptors, 'descriptor'),
    ]
      .filter(Boolean)
      .join(' · '),
    problems,
    problemAction: ({ path = [], code }) =>
      path[2] === 'descriptors' || code.includes('descriptor')
        ? html`<button type="button" class="small" @click=${showDescriptors}>Descriptors…</button>`
        : keys.userFile
          ? userFileProblemAction(session, file, code)
          : keys.shared
            ? sharedProblemAction(session, code)
            : hasRecordLayout(file) || code === 'no-layout'
              ? html`<button type="button" class="small" @click=${layOut}>Record layout…</button>`
              : path[2] === 'fields'
                ? nothing
                : html`<button type="button" class="small" @click=${() => readingDialog(session, name)}>
                    How it is read…
                  </button>`,
    mover: (step) =>
      session.draft.files[index + step]
        ? () => session.edit(`moving ${name}`, [{ op: 'move', path: file.path, to: index + step }])
        : undefined,
    menu: [
      { label: 'New transaction on this file', act: () => listFile(session, name) },
      ...(keys.userFile
        ? userFileEntries(session, file)
        : keys.shared
          ? []
          : [
              { label: 'How it is read…', act: () => readingDialog(session, name) },
              { label: 'Record layout…', act: layOut },
              { label: 'Replace the data…', act: choose },
            ]),
      { label: 'Dictionary…', act: () => dictionaryDialog(session, name) },
      { label: 'Descriptors…', act: showDescriptors },
      layoutEntry(session, file),
      {
        label: 'Remove the file',
        act: () => (session.edit(`removing ${name}`, [set(file.path, undefined)]), removed(session, name)),
      },
    ],
    body,
  };
}
