import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { until } from 'lit/directives/until.js';
import { counted, hasQuery, named, queryName, type TableDescription } from '../../core/index.ts';
import { hasServer } from '../controls/page-server.ts';
import { type DraftFile, type DraftTransaction, isTrue } from '../document/draft.ts';
import { set } from '../document/edits.ts';
import { removeRows } from '../document/worksheet.ts';
import { type CodeEditor } from '../editors/code-editor.ts';
import { NO_SERVER } from '../engine/connections.ts';
import { type Session } from '../session/session.ts';
import { cellElement, type CellParts } from './cell.ts';
import { cellId } from './kinds.ts';
import './table-browser.ts';

const HINT = 'For example: SELECT * FROM Invoice WHERE InvoiceDate >= :SINCE';

type Language = typeof import('../editors/sql-language.ts');
/** SQL's grammar loads with the first cell that needs it. */
let language: Language | undefined;
let loading: Promise<Language> | undefined;

function fileOf({ draft }: Session, { keys }: DraftTransaction): DraftFile | undefined {
  return named(keys.file ?? '', draft.files, ({ name }) => name).at(0);
}

function tablesOf(session: Session, transaction: DraftTransaction): readonly TableDescription[] | undefined {
  return session.runner.files.get(fileOf(session, transaction)?.name ?? '')?.description?.tables;
}

export function readsDatabase(session: Session, transaction: DraftTransaction): boolean {
  return Boolean(fileOf(session, transaction)?.keys.connection ?? tablesOf(session, transaction));
}

/** A transaction that has a database but none of its tables gets nothing without SQL. */
export function needsSql(session: Session, transaction: DraftTransaction): boolean {
  const description = session.runner.files.get(fileOf(session, transaction)?.name ?? '')?.description;
  return Boolean(description?.tables && !description.detected.table);
}

/** Offers to mend a worksheet that still lists the fields of the table, or of an earlier query. */
function staleRows(session: Session, transaction: DraftTransaction): TemplateResult | typeof nothing {
  const known = hasQuery(transaction.keys) && session.runner.outcomes[transaction.index]?.query;
  const stale = known ? transaction.rows.filter(({ field }) => !session.fields(transaction).find(field)) : [];
  const remove = (): void => session.edit('removing rows of the worksheet', removeRows(transaction, stale));
  return stale.length
    ? html`<p class="sql-note">
        The worksheet has ${counted(stale.length, 'field')} that this query does not give.
        <button type="button" class="small" @click=${remove}>Remove from the worksheet</button>
      </p>`
    : nothing;
}

export function sqlCell(session: Session, transaction: DraftTransaction): CellParts {
  const { runner } = session;
  const [path, text] = [[...transaction.path, 'sql'], transaction.keys.sql ?? ''];
  const [tables, isConnection] = [
    tablesOf(session, transaction),
    fileOf(session, transaction)?.keys.connection !== undefined,
  ];
  const problems = runner.diagnosticsAt(path);
  const marks = problems.flatMap(({ span, severity, message, fix }) =>
    span ? [{ span, severity, message, fix }] : [],
  );
  const isPending = runner.pending.has(transaction.index);
  const found = runner.outcomes[transaction.index]?.query && runner.files.get(queryName(transaction.name))?.description;
  const insert = (sql: string): void =>
    cellElement(cellId(transaction, 'sql'))?.querySelector<CodeEditor>('ff-code')?.insert(sql);
  const editor = ({ sqlLanguage }: Language): unknown =>
    keyed(
      isConnection,
      html`<ff-code
        .setup=${{ label: 'SQL', hint: HINT, extensions: sqlLanguage(isConnection) }}
        .value=${text}
        .problems=${isPending ? undefined : marks}
        .changed=${(value: string) => session.edit('typing in the SQL', [set(path, value || undefined)], { typing: path.join() })}
      ></ff-code>`,
    );
  const loaded = (): Promise<Language> =>
    (loading ??= import('../editors/sql-language.ts').then((own) => (language = own)));
  const inputs = transaction.rows
    .filter(({ keys }) => isTrue(keys.input))
    .map(({ field }) => `:${field.replace(/\s+/g, '_')}`);
  const size = found && `${counted(found.count, 'record')} · ${counted(found.fields.length, 'field')}`;
  return {
    title: 'SQL',
    topic: 'sql',
    summary: html`<span role="status">${isPending && text ? 'Running…' : size}</span>`,
    problems,
    body: () =>
      html`${isConnection && !hasServer() ? html`<p class="sql-note">${NO_SERVER}</p>` : nothing}
        <div class="sql-parts">
          ${until(language ? editor(language) : loaded().then(editor))}
          ${
            tables
              ? html`<ff-tables
                  .tables=${tables}
                  .verb=${'Insert'}
                  .chosen=${({ sql }: TableDescription) => insert(text.trim() ? sql : `SELECT * FROM ${sql}`)}
                  .chosenColumn=${({ sql }: { sql: string }) => insert(sql)}
                ></ff-tables>`
              : nothing
          }
        </div>
        ${inputs.length ? html`<p class="sql-note">Input fields: ${inputs.map((name) => html`<button type="button" class="small" @click=${() => insert(name)}>${name}</button>`)}</p>` : nothing}
        ${staleRows(session, transaction)}`,
  };
}
