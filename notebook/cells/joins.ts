import { html, nothing, type TemplateResult } from 'lit';
import { type Diagnostic } from '../../core/index.ts';
import { Answer } from '../controls/answer.ts';
import { type Choice, selectField } from '../controls/form.ts';
import { icon, iconButton } from '../controls/icons.ts';
import { attempt, pickFiles } from '../controls/local-files.ts';
import { menuButton, type MenuEntry } from '../controls/menu.ts';
import { properties, SessionView } from '../controls/view.ts';
import { type DraftJoin, draftOf, type DraftTransaction, isTrue } from '../document/draft.ts';
import { type Edit, edited, type Plain, set } from '../document/edits.ts';
import { type Fields, hasValues, type KnownField } from '../document/fields.ts';
import { moveStage, stageThatSets } from '../document/stages.ts';
import { firstSubscript } from '../document/subscripts.ts';
import { keptUnambiguous } from '../document/uses.ts';
import { engine } from '../engine/client.ts';
import type { KeyPair } from '../engine/outcomes.ts';
import { transactionNamed } from '../session/chain.ts';
import { addFile } from '../session/intake.ts';
import { isWithin } from '../session/runner.ts';
import { type Session } from '../session/session.ts';
import { type CellParts } from './cell.ts';
import { joinOptions, positionsOf } from './join-options.ts';
import { chosenSource, sourceChoices } from './source-choices.ts';

/** Never rounded to all or none, since a few records without a match are what the user looks for. */
function shareText(share: number): string {
  return share > 0 && share < 0.01
    ? 'under 1%'
    : share < 1 && share > 0.99
      ? 'over 99%'
      : `${Math.round(100 * share)}%`;
}

/** A `from` field by its plain name, unless an earlier file has that name too. */
function fromName(fields: Fields, position: number, file: string | undefined, name: string): string {
  const found = fields.find({ name, among: (entry) => (entry.file ?? 0) <= position });
  const qualified = `${fields.files[fields.sources.indexOf(file ?? '')] ?? file}.${name}`;
  return found && (found.file === file || fields.find(qualified)?.written !== name) ? name : qualified;
}

/** Changes the joins, and qualifies the names that a new file would make ambiguous. */
function editJoins(session: Session, transaction: DraftTransaction, label: string, edits: readonly Edit[]): void {
  const after = draftOf(edited(session.content.text, edits));
  const fields = after && session.fields(after.transactions[transaction.index], after);
  session.edit(label, [...edits, ...(fields ? keptUnambiguous(transaction, session.fields(transaction), fields) : [])]);
}

/** Joins a file on the likeliest pair of keys: as a new link or lookup, or in place of the one at a position. */
async function joinFile(
  session: Session,
  index: number,
  step: DraftJoin['step'],
  file: string,
  at?: number,
): Promise<void> {
  await session.runner.settled();
  if (transactionNamed(session.draft, file)) await session.runner.describe(file);
  const position = at ?? (step === 'link' ? 0 : session.draft.transactions[index].joins.length);
  const { sources } = session.fields(session.draft.transactions[index]);
  const [best] = (await engine()
    .suggestKeys(sources.slice(0, position + 1), file)
    .catch(() => [])) as (KeyPair | undefined)[];
  const transaction = session.draft.transactions.at(index);
  if (!transaction) return;
  const lookup = transaction.joins.slice(0, position).filter((each) => each.step === 'lookup').length;
  const from = best && fromName(session.fields(transaction), position, best.file, best.from);
  const path = step === 'link' ? [...transaction.path, 'link'] : [...transaction.path, 'lookups', lookup];
  const edits = Object.entries({ file, from, to: best?.to, positions: undefined, prefix: undefined }).map(
    ([key, value]) => set([...path, key], value),
  );
  editJoins(session, transaction, `${at === undefined ? 'adding' : 'changing'} the ${step}`, edits);
}

function fileEntries(session: Session, transaction: DraftTransaction, step: DraftJoin['step']): MenuEntry[] {
  const used = session.fields(transaction).files;
  const other = (): Promise<void> =>
    attempt('read the file', async () => {
      const [picked] = await pickFiles(false);
      if (picked) await joinFile(session, transaction.index, step, await addFile(session, picked));
    });
  const files = sourceChoices(session.draft, transaction).filter(([name]) => !used.includes(name));
  return [
    ...files.map(([name, label]) => ({ label, act: () => joinFile(session, transaction.index, step, name) })),
    { label: 'Another file…', act: other },
  ];
}

/** One link or lookup: its two keys, the likely ones, and how many records match. */
export class JoinRow extends SessionView {
  static override properties = properties('transaction', 'position');
  declare transaction: DraftTransaction;
  declare position: number;
  private readonly suggestions = new Answer<KeyPair[]>(() => this.requestUpdate());
  private readonly match = new Answer<KeyPair>(() => this.requestUpdate());

  private change(...changes: (readonly [key: string, value: Plain])[]): void {
    const { step, path } = this.transaction.joins[this.position];
    editJoins(
      this.session,
      this.transaction,
      `changing the ${step}`,
      changes.map(([key, value]) => set([...path, key], value || undefined)),
    );
  }

  private matchReport(fields: Fields, from?: KnownField, to?: KnownField): TemplateResult {
    const { position, session } = this;
    const [sources, target] = [fields.sources.slice(0, position + 1), fields.files[position + 1]];
    const versions = [...sources, target].map((name) => session.runner.files.get(name)?.key);
    const { step, keys } = this.transaction.joins[position];
    const how = { positions: positionsOf(this.transaction.joins[position]), prefix: isTrue(keys.prefix) };
    // For other keys the report's own count has to do.
    const isMeasured =
      !fields.subscriptOf({ name: keys.from ?? '' }) &&
      !(step === 'link' && isTrue(this.transaction.options.legacy)) &&
      (!(how.positions ?? how.prefix) || (from?.format?.type === 'A' && to?.format?.type === 'A'));
    const match = this.match.to([versions, from?.file, from?.name, to?.name, how, isMeasured], async () =>
      from?.file && to && isMeasured ? engine().match(from.file, from.name, target, to.name, how) : undefined,
    );
    const likely = this.suggestions.to(versions, () => engine().suggestKeys(sources, target)) ?? [];
    const others = likely.filter((pair) => pair.to !== to?.name || pair.from !== from?.name);
    const use = (pair: KeyPair): void =>
      this.change(
        ['from', fromName(fields, position, pair.file, pair.from)],
        ['to', pair.to],
        ['positions', undefined],
        ['prefix', undefined],
      );
    const several =
      step === 'link' || isTrue(keys.many) ? ', some of them several' : '; where there are several, the first is taken';
    return html`${match ? html`<p class="match" role="status"><meter min="0" max="1" low="0.5" high="0.95" optimum="1" .value=${match.share} aria-hidden="true"></meter>${shareText(match.share)} of the ${from?.dimensions ? 'occurrences in' : 'records of'} ${match.file} find a match${match.many && match.share ? several : ''}.</p>` : nothing}
    ${
      others.length && !from?.row && (!match || match.share < 1 || others[0] === likely[0])
        ? html`<p class="suggestions">
            Likely keys:
            ${others.map((pair) => html`<button type="button" class="small" @click=${() => use(pair)}>${pair.from} → ${pair.to} (${shareText(pair.share)})</button>`)}
          </p>`
        : nothing
    }`;
  }

  protected override render(): TemplateResult | typeof nothing {
    const { session, transaction, position } = this;
    const join = transaction.joins.at(position);
    if (!join) return nothing;
    const { step, keys, path } = join;
    const fields = session.fields(transaction);
    const earlier = ({ file = 0 }: { file?: number }): boolean => file <= position;
    const from = fields.find({ name: keys.from ?? '', among: earlier });
    const to = fields.find({ name: keys.to ?? '', among: ({ file }) => file === position + 1 });
    const nameOf = ({ file, name }: KnownField): string => (file ? fromName(fields, position, file, name) : name);
    const sources = fields.distinct
      .filter((field) => earlier(field.entry) && hasValues(field))
      .flatMap((field): Choice[] => {
        const { name, file, row, dimensions = 0 } = field;
        const origin = position && !row ? ` (${file})` : '';
        if (!dimensions) return [[nameOf(field), name + origin]];
        return [
          [nameOf(field), `${name}, each occurrence${origin}`],
          [nameOf(field) + firstSubscript(dimensions), `${name}, the first${origin}`],
        ];
      });
    const targets = fields.all
      .filter((field) => field.entry.file === position + 1 && hasValues(field))
      .map(({ name }): Choice => [name, name]);
    const files = sourceChoices(session.draft, transaction);
    const file = chosenSource(files, keys.file);
    return html`<div class="join" role="group" aria-label="${step === 'link' ? 'Link' : 'Lookup'} to ${file ?? ''}">
      <div class="join-keys">
        ${selectField(step === 'link' ? 'Link to' : 'Look up in', file, files, (value) => joinFile(session, transaction.index, step, value, position))}
        ${selectField('From field', from ? nameOf(from) + fields.subscriptOf({ name: keys.from ?? '', among: earlier }) : keys.from, sources, (value) => this.change(['from', value]))}
        ${icon('arrow-right')}
        ${selectField('To field', to?.name ?? keys.to, targets, (value) => this.change(['to', value]))}
        ${iconButton('x', `Remove the ${step} to ${file}`, () => session.edit(`removing the ${step}`, [set(path, undefined)]))}
      </div>
      ${this.matchReport(fields, from, to)} ${joinOptions(join, (key, value) => this.change([key, value]))}
    </div>`;
  }
}

customElements.define('ff-join', JoinRow);

/** A calculated key needs the lookups to come later. */
function sequenceOffer(session: Session, transaction: DraftTransaction, { code, path = [] }: Diagnostic): unknown {
  if (code !== 'calculated-field' || path[2] !== 'lookups') return nothing;
  const fields = session.fields(transaction);
  const join = transaction.joins.find((each) => isWithin(path, each.path));
  const stage = stageThatSets(transaction, fields, fields.find(join?.keys.from ?? ''));
  if (!stage) return nothing;
  const move = (): void => session.edit('the processing sequence', [moveStage(transaction, 'F', stage)]);
  return html`<button type="button" class="small" @click=${move}>
    Look up after the ${{ C: 'calculation', L: 'logic', A: 'arithmetic' }[stage]}
  </button>`;
}

export function joinsCell(session: Session, transaction: DraftTransaction): CellParts {
  const { joins, path } = transaction;
  const adder = (step: DraftJoin['step'], label: string): TemplateResult =>
    menuButton(label, () => fileEntries(session, transaction, step), html`${icon('plus')}${label}`, 'small');
  return {
    title: 'Links and lookups',
    topic: 'joins',
    summary: joins.map(({ keys }) => keys.file).join(', '),
    problems: session.runner.diagnosticsAt([...path, 'link'], [...path, 'lookups']),
    problemAction: (diagnostic) => sequenceOffer(session, transaction, diagnostic),
    body: () =>
      html`${joins.map((_, position) => html`<ff-join .session=${session} .transaction=${transaction} .position=${position}></ff-join>`)}
        ${joins.length ? nothing : html`<p class="explanation">A <b>link</b> gives a record for each match in a second file, such as an order's lines. A <b>lookup</b> adds the fields of one match, such as its customer.</p>`}
        <div class="cell-tools">
          ${joins[0]?.step === 'link' ? nothing : adder('link', 'Link a file')}${adder('lookup', 'Look up in a file')}
        </div>`,
  };
}
