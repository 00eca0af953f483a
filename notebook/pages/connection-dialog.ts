import { html, nothing, type TemplateResult } from 'lit';
import { type TableDescription } from '../../core/index.ts';
import '../cells/table-browser.ts';
import { type Dialog, doneButton, openDialog } from '../controls/dialog.ts';
import { type Choice, selectField } from '../controls/form.ts';
import { icon } from '../controls/icons.ts';
import { hasServer } from '../controls/page-server.ts';
import { freeName } from '../document/additions.ts';
import { set } from '../document/edits.ts';
import { connect, connectionNames, NO_SERVER } from '../engine/connections.ts';
import { listFile } from '../session/intake.ts';
import { type Session } from '../session/session.ts';

const NO_CONNECTION =
  'The server has no connection. Put a PostgreSQL URL in an environment variable such as FANFOLD_CONNECTION_SHOP, and start the server again. An SQLite file needs none: drop it on the page.';

/** Adds one of a connection's tables as a file or, with no table, the database itself, for SQL. */
async function add(session: Session, connection: string, table?: string): Promise<void> {
  const name = freeName(
    table ?? connection,
    session.draft.files.map((file) => file.name),
  );
  session.edit(`adding ${name}`, [set(['files', name], { connection, table })]);
  if (!table || !session.draft.transactions.length) await listFile(session, name);
}

export function addFromConnection(session: Session): void {
  let [names, chosen, problem] = [[] as string[], '', hasServer() ? '' : NO_SERVER];
  let tables: readonly TableDescription[] | undefined;
  const choose = async (name: string): Promise<void> => {
    [chosen, tables, problem] = [name, undefined, ''];
    dialog.redraw();
    const found = await connect(name).then(
      (database) => database.tables(),
      (thrown: Error) => thrown.message,
    );
    if (chosen !== name) return;
    if (typeof found === 'string') problem = found;
    else tables = found;
    dialog.redraw();
  };
  const body = (own: Dialog): TemplateResult => {
    const take = (table?: TableDescription): void => (own.close(), void add(session, chosen, table?.name));
    return html`${
      names.length
        ? selectField(
            'Connection',
            chosen,
            names.map((name): Choice => [name, name]),
            choose,
          )
        : nothing
    }
    ${
      tables
        ? html`<ff-tables .tables=${tables} .verb=${'Add'} .chosen=${take}></ff-tables>
            <div class="buttons"><button type="button" @click=${() => take()}>Write SQL instead</button></div>`
        : problem
          ? html`<p role="alert">${problem}</p>
              ${doneButton(own)}`
          : html`<p class="waiting">${icon('loader')}Connecting…</p>`
    }`;
  };
  const dialog = openDialog({ title: 'Add a table of a database', body });
  const refuse = (message: string): void => ((problem = message), dialog.redraw());
  if (!problem)
    connectionNames().then(
      (found) => ((names = found).length ? choose(names[0]) : refuse(NO_CONNECTION)),
      (thrown: Error) => refuse(thrown.message),
    );
}
