import { html, nothing, type TemplateResult } from 'lit';
import { EXIT_PLACES, type ExitPlace, exitPlace, formatName, named, type Path, type Tree } from '../../core/index.ts';
import { type CellParts } from '../cells/cell.ts';
import { Answer } from '../controls/answer.ts';
import { type Choice, labelled, select } from '../controls/form.ts';
import { icon, iconButton } from '../controls/icons.ts';
import { menuButton, type MenuEntry } from '../controls/menu.ts';
import { properties, SessionView } from '../controls/view.ts';
import { type DraftTransaction, list, mapping } from '../document/draft.ts';
import { type Plain, set } from '../document/edits.ts';
import { type KnownField } from '../document/fields.ts';
import { lockNote, lockOn } from '../locks/session-locks.ts';
import { type Session } from '../session/session.ts';
import { newUserField } from '../worksheet/user-field-dialog.ts';
import { type Offered, type OfferedExit, offeredExits } from './offered.ts';
import { fieldsAt, PLACE_WORDS } from './places.ts';

/** Every field has its value there, and the sort, the breaks and the totals still see what the exit does. */
const USUAL_PLACE: ExitPlace = 'before-sort';
const PLACE_CHOICES = EXIT_PLACES.map((place, i): Choice => [place, `${i + 1} · ${PLACE_WORDS[place][0]}`]);

interface DraftExit {
  readonly path: Path;
  readonly name: string;
  /** As typed. */
  readonly place: string;
  readonly parameters: readonly string[];
}

function textOf(tree: Tree): string {
  return typeof tree === 'string' ? tree : '';
}

function exitsOf({ exits, path }: DraftTransaction): DraftExit[] {
  return exits.map(mapping).map(({ name, place, parameters }, n) => ({
    path: [...path, 'exits', n],
    name: textOf(name),
    place: textOf(place),
    parameters: list(parameters).map(textOf),
  }));
}

/** A parameter holds one value, so a repeating field is offered by its first occurrence, unless it is flattened. */
function choiceOf({ written, format, dimensions }: KnownField, { options }: DraftTransaction): Choice {
  const name = dimensions && !options.flatten ? `${written}(${dimensions === 2 ? '1,1' : 1})` : written;
  return [name, format ? `${name} · ${formatName(format)}` : name];
}

export class ExitList extends SessionView {
  static override properties = properties('transaction');
  declare transaction: DraftTransaction;
  private readonly offered = new Answer<Offered>(() => this.requestUpdate());
  private asked = 0;

  /** The operator's folder may have changed while the user was in another window. */
  private readonly askAgain = (): void => {
    this.asked++;
    this.requestUpdate();
  };

  override connectedCallback(): void {
    super.connectedCallback();
    addEventListener('focus', this.askAgain);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    removeEventListener('focus', this.askAgain);
  }

  private change({ path, name }: DraftExit, key: string, value: Plain): void {
    this.session.edit(`changing the exit ${name}`, [set([...path, key], value)]);
  }

  /** A list has no gaps, so a parameter can be chosen only after those before it. */
  private parameters(exit: DraftExit, purposes: OfferedExit['parameters']): TemplateResult | typeof nothing {
    const { parameters } = exit;
    const fields = this.session.fields(this.transaction);
    const available = fieldsAt(exitPlace(exit.place), fields, this.transaction);
    const chosen = parameters.map((name) => fields.find(name));
    const count = Math.max(parameters.length, purposes?.length ?? parameters.length + Math.sign(available.length));
    const write = (names: readonly string[]): void => this.change(exit, 'parameters', names.length ? names : undefined);
    const picker = (i: number): TemplateResult => {
      const label = purposes?.[i] ? `${i + 1}. ${purposes[i]}` : `Parameter ${i + 1}`;
      const choices = available
        .filter((field) => field === chosen[i] || !chosen.includes(field))
        .map((field) => choiceOf(field, this.transaction));
      const shown = chosen[i]?.dimensions ? parameters[i] : (chosen[i]?.written ?? parameters[i]);
      const isExtra = i < parameters.length && i >= (purposes?.length ?? 0);
      const pick = (name: string): unknown => name && write(parameters.toSpliced(i, 1, name));
      return html`<fieldset class="exit-parameter" role="none" ?disabled=${i > parameters.length}>
        ${labelled(label, select(label, shown, choices, pick))}
        ${isExtra ? iconButton('x', `Remove parameter ${i + 1}`, () => write(parameters.toSpliced(i, 1))) : nothing}
      </fieldset>`;
    };
    return count
      ? html`<div class="exit-parameters">${Array.from({ length: count }, (_, i) => picker(i))}</div>`
      : nothing;
  }

  private exit(exit: DraftExit, offered: readonly OfferedExit[]): TemplateResult {
    const [known, place] = [named(exit.name, offered, ({ name }) => name).at(0), exitPlace(exit.place)];
    const names = offered.map(({ name }): Choice => [name, name]);
    const remove = (): void => this.session.edit(`removing the exit ${exit.name}`, [set(exit.path, undefined)]);
    const choice = (label: string, value: string, choices: readonly Choice[], key: string): TemplateResult =>
      select(label, value, choices, (chosen) => this.change(exit, key, chosen));
    return html`<div class="exit" role="group" aria-label="Exit ${exit.name}">
      <div class="exit-keys">
        ${labelled('Exit', choice('Exit', known?.name ?? exit.name, names, 'name'), known?.description)}
        ${labelled('Place', choice('Place', place ?? exit.place, PLACE_CHOICES, 'place'), place && PLACE_WORDS[place][1])}
        ${iconButton('x', `Remove the exit ${exit.name}`, remove)}
      </div>
      ${this.parameters(exit, known?.parameters)}
    </div>`;
  }

  private tools(offered: readonly OfferedExit[]): TemplateResult {
    const { session, transaction } = this;
    const entries = (): MenuEntry[] =>
      offered.map(({ name, description, problem }) => ({
        label: name,
        hint: problem ? 'Cannot be loaded' : description,
        act: () =>
          session.edit(`adding the exit ${name}`, [
            set([...transaction.path, 'exits', transaction.exits.length], { name, place: USUAL_PLACE }),
          ]),
      }));
    const addField = (): void => newUserField(session, transaction.index);
    return html`<div class="cell-tools">
      ${menuButton('Add an exit', entries, html`${icon('plus')}Add an exit`, 'small')}
      ${transaction.exits.length ? html`<button type="button" class="small" @click=${addField}>${icon('plus')}New field for a result…</button>` : nothing}
    </div>`;
  }

  protected override render(): TemplateResult {
    const exits = exitsOf(this.transaction);
    const { exits: offered = [], problem } = this.offered.to(this.asked, offeredExits) ?? {};
    // With an exit in the list, the cell's diagnostics say what is missing.
    const introduction = html`<p class="explanation">
      An <b>exit</b> is a program on the server that a run calls with some of its fields. It can change them, or drop a
      record. ${problem ?? (offered.length ? nothing : 'Asking the server for its exits…')}
    </p>`;
    return html`${exits.length ? exits.map((exit) => this.exit(exit, offered)) : introduction}
    ${offered.length ? this.tools(offered) : nothing}`;
  }
}

customElements.define('ff-exits', ExitList);

export function exitsCell(session: Session, transaction: DraftTransaction): CellParts {
  const isLocked = lockOn(session, transaction.name)?.exits;
  return {
    title: 'Exits',
    topic: 'exits',
    summary: exitsOf(transaction)
      .map(({ name }) => name)
      .join(', '),
    problems: session.runner.diagnosticsAt([...transaction.path, 'exits']),
    body: () =>
      html`<fieldset class="lockable" ?disabled=${isLocked}>
          <ff-exits .session=${session} .transaction=${transaction}></ff-exits>
        </fieldset>
        ${isLocked ? lockNote('The exits are locked.') : nothing}`,
  };
}
