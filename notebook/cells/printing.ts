// The Options cell's sections on paper, on what prints, and on the PDF.
import { html, nothing, type TemplateResult } from 'lit';
import { checkbox, type Choice, selectField, textField } from '../controls/form.ts';
import { type DraftTransaction, isTrue, valueAt } from '../document/draft.ts';
import { type Plain, set } from '../document/edits.ts';
import { PAPER_CHOICES } from '../help/preferences-dialog.ts';
import { inherited, unlessFixed } from '../profiles/inherited.ts';
import { type Session } from '../session/session.ts';

const SIDES = ['top', 'right', 'bottom', 'left'] as const;
const ORIENTATIONS: readonly Choice[] = [
  ['', 'Whichever fits'],
  ['portrait', 'Portrait'],
  ['landscape', 'Landscape'],
];
const TOO_WIDE: readonly Choice[] = [
  ['continue', 'Continue the columns'],
  ['enlarge', 'Enlarge the sheet'],
  ['refuse', 'Refuse, and ask'],
];

interface Form {
  readonly read: (...keys: string[]) => string | undefined;
  readonly write: (keys: readonly string[], value: Plain) => void;
  /** What the profile gives where the transaction says nothing. */
  readonly given: (...keys: string[]) => string | undefined;
  readonly guard: (key: string, control: unknown) => unknown;
  readonly flag: (label: string, keys: readonly string[], usual?: boolean) => unknown;
  readonly text: (label: string, keys: readonly string[], placeholder?: string) => unknown;
}

function formOf(session: Session, transaction: DraftTransaction): Form {
  const { path, tree } = transaction;
  const given: Form['given'] = (...keys) => inherited(session, transaction, ...keys);
  const guard: Form['guard'] = (key, control) => unlessFixed(session, transaction, key, control);
  const read: Form['read'] = (...keys) => {
    const value = valueAt(tree, ['options', ...keys]);
    return typeof value === 'string' ? value : undefined;
  };
  const write: Form['write'] = (keys, value) =>
    session.edit('the options', [set([...path, 'options', ...keys], value || undefined)], {
      typing: [...path, ...keys].join(),
    });
  return {
    read,
    write,
    given,
    guard,
    flag(label, keys, builtIn = false) {
      const usual = isTrue(given(...keys) ?? String(builtIn));
      const change = (on: boolean): void => write(keys, on === usual ? undefined : String(on));
      return guard(keys[0], checkbox(label, isTrue(read(...keys) ?? String(usual)), change));
    },
    text: (label, keys, placeholder) =>
      guard(
        keys[0],
        textField(label, read(...keys), (value) => write(keys, value), { placeholder: given(...keys) ?? placeholder }),
      ),
  };
}

function paperFields({ read, write, given }: Form): unknown {
  const usual = given('paper') ?? 'A4';
  const paper = read('paper') ?? usual;
  const size = /^([\d.]*) ?[x×] ?([\d.]*)(?: ?mm)?$/.exec(paper)?.slice(1);
  const choices: Choice[] = [...PAPER_CHOICES, [size ? paper : '210x99', 'Custom size…']];
  const side = (label: string, i: number): unknown =>
    size &&
    textField(label, size[i], (typed) => write(['paper'], size.with(i, typed.replace(/[^\d.]/g, '')).join('x')), {
      numeric: true,
    });
  return [
    selectField('Paper', paper, choices, (value) => write(['paper'], value === usual ? undefined : value)),
    size ? [side('Width in mm', 0), side('Height in mm', 1)] : nothing,
  ];
}

/** Four equal margins are written as one. */
function marginFields({ read, write, given }: Form): TemplateResult {
  const margins = SIDES.map((side) => read('margins') ?? read('margins', side));
  const change = (i: number, typed: string): void => {
    const all = margins.with(i, typed.trim() || undefined);
    write(
      ['margins'],
      all.every((each) => each === all[0]) ? all[0] : Object.fromEntries(SIDES.map((side, at) => [side, all[at]])),
    );
  };
  return html`<div class="whole margins" role="group" aria-label="Margins in millimetres">
    ${SIDES.map((side, i) => textField(`${side[0].toUpperCase()}${side.slice(1)} margin, mm`, margins[i], (typed) => change(i, typed), { numeric: true, placeholder: given('margins') ?? given('margins', side) ?? 'usual' }))}
  </div>`;
}

export function printingOptions(session: Session, transaction: DraftTransaction): TemplateResult {
  const form = formOf(session, transaction);
  const { read, write, given, guard, flag, text } = form;
  const number = (label: string, keys: string[], placeholder: string): unknown =>
    guard(
      keys[0],
      textField(label, read(...keys), (value) => write(keys, value.trim()), {
        numeric: true,
        placeholder: given(...keys) ?? placeholder,
      }),
    );
  const choice = (label: string, key: string, choices: readonly Choice[], builtIn: string): unknown => {
    const usual = given(key) ?? builtIn;
    // A transaction cannot go back from the profile's value to none.
    const offered = choices.filter(([value]) => value || !usual);
    return guard(
      key,
      selectField(label, read(key) ?? usual, offered, (value) => write([key], value === usual ? undefined : value)),
    );
  };
  return html`<h4>Pages</h4>
    <div class="form thirds">
      ${guard('paper', paperFields(form))} ${choice('Orientation', 'orientation', ORIENTATIONS, '')}
      ${choice('If it is too wide', 'tooWide', TOO_WIDE, (read('lineSize') ?? given('lineSize')) ? 'refuse' : 'continue')}
      ${number('Lines a page', ['pageSize'], 'to fit')} ${number('Characters a line', ['lineSize'], 'as needed')}
      ${guard('margins', marginFields(form))}
    </div>
    <h4>Output</h4>
    <div class="form">
      ${flag('Print zeros', ['printZero'], true)} ${flag('Print minus signs', ['sign'], true)}
      ${flag('Leave out repeated values', ['suppressIdentical'])}
      ${flag('Leave out a record’s empty lines', ['suppressEmptyLines'])}
      ${flag('Cut headings to their values', ['truncateHeadings'])}
    </div>
    <h4>PDF</h4>
    <div class="form thirds">
      ${text('Author', ['pdf', 'author'])} ${text('Subject', ['pdf', 'subject'])}
      ${text('Keywords', ['pdf', 'keywords'], 'with commas')}
      ${number('Levels of bookmarks', ['pdf', 'bookmarkLevels'], 'all')}
      <div class="whole checks">
        ${flag('Bookmarks', ['pdf', 'bookmarks'], true)} ${flag('PDF/A-2b, for archives', ['pdf', 'pdfa'])}
        ${flag('Tags for screen readers', ['pdf', 'tagged'])}
      </div>
    </div>`;
}
