import { html, nothing, type TemplateResult } from 'lit';
import { checkbox, type Choice, select } from '../../controls/form.ts';
import { iconButton } from '../../controls/icons.ts';
import { type Grantable, type Held } from './people.ts';

const KINDS = {
  library: { noun: 'Library', least: 'M', means: 'Member' },
  file: { noun: 'File', least: 'R', means: '' },
  connection: { noun: 'Connection', least: 'S', means: 'SQL selection' },
  destination: { noun: 'Destination', least: 'U', means: 'May send to it' },
};
const FILE_RIGHTS = { R: 'Read', U: 'Update', A: 'Add', D: 'Delete' };

function titleOf({ kind, object }: Held): string {
  return `${KINDS[kind].noun} ${object}`;
}

export function grantWords(grant: Held): string {
  return `${titleOf(grant)}${grant.kind === 'file' ? ` (${grant.rights})` : ''}`;
}

/** All that can be granted, each with its least right. */
export function everyGrant(grantable: Grantable): Held[] {
  return (Object.keys(KINDS) as Held['kind'][]).flatMap((kind) =>
    grantable[kind].map((object) => ({ kind, object, rights: KINDS[kind].least })),
  );
}

/** What to send so that `before` becomes `after`. It names nothing else, so another's change to the rest stands. */
export function grantChanges(before: readonly Held[], after: readonly Held[]): Held[] {
  const gone = before.filter((grant) => !after.map(titleOf).includes(titleOf(grant)));
  const changed = after.filter((grant) => !before.map(grantWords).includes(grantWords(grant)));
  return [...gone.map((grant) => ({ ...grant, rights: '' })), ...changed];
}

export function grantsEditor(
  grantable: Grantable,
  grants: readonly Held[],
  change: (grants: Held[]) => unknown,
  label = 'Grants',
): TemplateResult {
  const all = everyGrant(grantable);
  const offered = all.filter((grant) => !grants.map(titleOf).includes(titleOf(grant)));
  const put = (grant: Held, rights: string): unknown =>
    change(grants.flatMap((each) => (each !== grant ? each : rights ? { ...grant, rights } : [])));
  const box = (grant: Held, [letter, words]: [string, string]): TemplateResult => {
    const letters = (on: boolean): string[] =>
      Object.keys(FILE_RIGHTS).filter((each) => (each === letter ? on : grant.rights.includes(each)));
    return checkbox(words, grant.rights.includes(letter), (on) => put(grant, letters(on).join('')));
  };
  const row = (grant: Held): TemplateResult =>
    html`<div class="grant-row" role="group" aria-label=${titleOf(grant)}>
      <span>${titleOf(grant)}</span>
      <div class="checks">
        ${KINDS[grant.kind].means || Object.entries(FILE_RIGHTS).map((each) => box(grant, each))}
      </div>
      ${iconButton('x', `Take out ${titleOf(grant)}`, () => put(grant, ''))}
    </div>`;
  const choices = offered.map((grant): Choice => [titleOf(grant), titleOf(grant)]);
  const add = (title: string): unknown => change([...grants, ...offered.filter((grant) => titleOf(grant) === title)]);
  return html`<fieldset class="name-picker">
    <legend>${label}</legend>
    ${grants.map(row)} ${all.length ? select(`${label}: add`, '', [['', 'Add…'], ...choices], add) : nothing}
    ${all.length ? nothing : html`<span class="explanation">There is no common library, shared file or connection yet.</span>`}
  </fieldset>`;
}
