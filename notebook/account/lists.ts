// A user's tokens, logins and identities, as they and an administrator see them.
import { html, nothing, type TemplateResult } from 'lit';
import { api, path } from '../team/api.ts';
import { confirmDialog } from '../team/form-dialog.ts';
import { moment } from '../team/parts.ts';
import { type Column, table } from '../team/table.ts';
import { type Identity, type Login, type Token } from './shapes.ts';

const METHODS = { password: 'Password', link: 'One-time link', oidc: 'Provider' };
/** Each also claims to be those after it. */
const BROWSERS = Object.entries({
  'Edg/': 'Edge',
  'OPR/': 'Opera',
  'Firefox/': 'Firefox',
  'Chrome/': 'Chrome',
  'Safari/': 'Safari',
});
const SYSTEMS = Object.entries({
  Android: 'Android',
  iPhone: 'iPhone',
  iPad: 'iPad',
  Windows: 'Windows',
  'Mac OS': 'macOS',
  CrOS: 'ChromeOS',
  Linux: 'Linux',
});

function browserName(agent = ''): string {
  const known = [BROWSERS, SYSTEMS].flatMap((marks) => marks.find(([mark]) => agent.includes(mark))?.[1] ?? []);
  return known.join(' on ') || agent.slice(0, 40) || 'Unknown';
}

function action<Row>(label: string, subject: (row: Row) => string | false, act: (row: Row) => unknown): Column<Row> {
  const cell = (row: Row): unknown => {
    const name = subject(row);
    return name
      ? html`<button type="button" class="small" aria-label="${label} ${name}" @click=${() => act(row)}>
          ${label}
        </button>`
      : nothing;
  };
  return { title: 'Action', numeric: true, cell };
}

function expiry({ expiresAt }: Token): unknown {
  if (expiresAt === undefined) return 'Never';
  return Date.parse(expiresAt) > Date.now() ? moment(expiresAt) : html`<span class="tag error">Expired</span>`;
}

/** `route` is where they are revoked. */
export function tokenList(
  tokens: readonly Token[],
  route: 'me/tokens' | 'tokens',
  changed: () => unknown,
): TemplateResult {
  const revoke = async ({ id, name }: Token): Promise<unknown> =>
    (await confirmDialog(
      'Revoke the token?',
      `Every program that uses "${name}" will be refused from now on.`,
      'Revoke',
      () => api.delete(route + path`/${id}`),
    )) && changed();
  return table({
    label: 'Tokens',
    rows: tokens,
    name: ({ id }) => id,
    empty: 'There are no tokens.',
    columns: [
      {
        title: 'For',
        cell: ({ name, mode }) => html`${name} ${mode === 'online' ? html`<span class="tag">online</span>` : nothing}`,
      },
      { title: 'Scopes', cell: ({ scopes }) => scopes.join(', ') },
      { title: 'Libraries', cell: ({ libraries }) => libraries?.join(', ') ?? 'All' },
      { title: 'Last used', cell: ({ usedAt }) => (usedAt ? moment(usedAt) : 'Never') },
      { title: 'Expires', cell: expiry },
      action('Revoke', ({ name }) => name, revoke),
    ],
  });
}

export function loginList(logins: readonly Login[], end?: (login: Login) => unknown): TemplateResult {
  const here = html`<span class="tag good">This browser</span>`;
  return table<Login>({
    label: 'Logins',
    rows: logins,
    name: ({ id }) => id,
    empty: 'Not signed in anywhere.',
    columns: [
      { title: 'Browser', cell: ({ browser, current }) => html`${browserName(browser)} ${current ? here : nothing}` },
      { title: 'Address', cell: ({ address }) => address },
      { title: 'By', cell: ({ method }) => METHODS[method] },
      { title: 'Started', cell: ({ startedAt }) => moment(startedAt) },
      { title: 'Last used', cell: ({ seenAt }) => moment(seenAt) },
      ...(end
        ? [action<Login>('End', ({ current, browser }) => !current && `the login in ${browserName(browser)}`, end)]
        : []),
    ],
  });
}

export function identityList(
  identities: readonly Identity[],
  remove?: (identity: Identity) => unknown,
): TemplateResult {
  return table<Identity>({
    label: 'Accounts at providers',
    rows: identities,
    name: ({ issuer, subject }) => `${issuer} ${subject}`,
    empty: 'No account at a provider is connected.',
    columns: [
      { title: 'Provider', cell: ({ issuer }) => issuer },
      { title: 'Subject', cell: ({ subject }) => subject },
      { title: 'Since', cell: ({ linkedAt }) => moment(linkedAt) },
      ...(remove ? [action<Identity>('Disconnect', ({ subject }) => subject, remove)] : []),
    ],
  });
}

export function section(
  title: string,
  explanation: unknown,
  buttons: unknown,
  content: unknown = nothing,
): TemplateResult {
  return html`<section class="way-in">
    <div class="screen-head">
      <div>
        <h2>${title}</h2>
        <p class="explanation">${explanation}</p>
      </div>
      ${buttons}
    </div>
    ${content}
  </section>`;
}

export function button(label: string, act: () => unknown): TemplateResult {
  return html`<button type="button" @click=${() => act()}>${label}</button>`;
}
