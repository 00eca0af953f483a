// The Options cell's sections on paper, on what prints, and on the PDF.
import { html, nothing, type TemplateResult } from 'lit';
import { checkbox, type Choice, selectField, textField } from '../controls/form.ts';
import { type DraftTransaction, isTrue, valueAt } from '../document/draft.ts';
import { type Plain, set } from '../document/edits.ts';
import { PAPER_CHOICES } from '../help/preferences-dialog.ts';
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
  readonly flag: (label: string, keys: readonly string[], usual?: boolean) => TemplateResult;
  readonly text: (label: string, keys: readonly string[], placeholder?: string) => TemplateResult;
}

function formOf(session: Session, { path, tree }: DraftTransaction): Form {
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
    flag: (label, keys, usual = false) =>
      checkbox(label, isTrue(read(...keys) ?? String(usual)), (on) =>
        write(keys, on === usual ? undefined : String(on)),
      ),
    text: (label, keys, placeholder) => textField(label, read(...keys), (value) => write(keys, value), { placeholder }),
  };
}

function paperFields({ read, write }: Form): unknown {
  const paper = read('paper') ?? 'A4';
  const size = /^([\d.]*) ?[x×] ?([\d.]*)(?: ?mm)?$/.exec(paper)?.slice(1);
  const choices: Choice[] = [...PAPER_CHOICES, [size ? paper : '210x99', 'Custom size…']];
  const side = (label: string, i: number): unknown =>
    size &&
    textField(label, size[i], (typed) => write(['paper'], size.with(i, typed.replace(/[^\d.]/g, '')).join('x')), {
      numeric: true,
    });
  return [
    selectField('Paper', paper, choices, (value) => write(['paper'], value === 'A4' ? undefined : value)),
    size ? [side('Width in mm', 0), side('Height in mm', 1)] : nothing,
  ];
}

/** Four equal margins are written as one. */
function marginFields({ read, write }: Form): TemplateResult {
  const margins = SIDES.map((side) => read('margins') ?? read('margins', side));
  const change = (i: number, typed: string): void => {
    const all = margins.with(i, typed.trim() || undefined);
    write(
      ['margins'],
      all.every((each) => each === all[0]) ? all[0] : Object.fromEntries(SIDES.map((side, at) => [side, all[at]])),
    );
  };
  return html`<div class="whole margins" role="group" aria-label="Margins in millimetres">
    ${SIDES.map((side, i) => textField(`${side[0].toUpperCase()}${side.slice(1)} margin, mm`, margins[i], (typed) => change(i, typed), { numeric: true, placeholder: 'usual' }))}
  </div>`;
}

export function printingOptions(session: Session, transaction: DraftTransaction): TemplateResult {
  const form = formOf(session, transaction);
  const { read, write, flag, text } = form;
  const number = (label: string, keys: string[], placeholder: string): TemplateResult =>
    textField(label, read(...keys), (value) => write(keys, value.trim()), { numeric: true, placeholder });
  const usual = read('lineSize') ? 'refuse' : 'continue';
  return html`<h4>Pages</h4>
    <div class="form thirds">
      ${paperFields(form)}
      ${selectField('Orientation', read('orientation'), ORIENTATIONS, (value) => write(['orientation'], value))}
      ${selectField('If it is too wide', read('tooWide') ?? usual, TOO_WIDE, (value) => write(['tooWide'], value === usual ? undefined : value))}
      ${number('Lines a page', ['pageSize'], 'to fit')} ${number('Characters a line', ['lineSize'], 'as needed')}
      ${marginFields(form)}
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
