import { html, nothing, type TemplateResult } from 'lit';
import { type Choice, selectField, textField } from '../controls/form.ts';
import { type DraftTransaction, isTrue } from '../document/draft.ts';
import { set } from '../document/edits.ts';
import { DATE_CHOICES, DECIMAL_CHOICES } from '../help/preferences-dialog.ts';
import { kindOf } from '../maintenance/definition.ts';
import { inherited, unlessFixed } from '../profiles/inherited.ts';
import { type Session } from '../session/session.ts';
import { type CellParts } from './cell.ts';
import { printingOptions } from './printing.ts';
import { processingOptions } from './processing.ts';
import { tooWideChoices } from './too-wide.ts';

// prettier-ignore
const LANGUAGES: readonly Choice[] = [
  ['en', 'English'], ['da', 'Danish'], ['nl', 'Dutch'], ['fi', 'Finnish'], ['fr', 'French'], ['de', 'German'], ['el', 'Greek'],
  ['it', 'Italian'], ['pl', 'Polish'], ['pt', 'Portuguese'], ['ru', 'Russian'], ['es', 'Spanish'], ['sv', 'Swedish'], ['tr', 'Turkish'],
];
const COLLATIONS: readonly Choice[] = [
  ['en', 'Alphabetical'],
  ['codepoint', 'By code point'],
  ['ebcdic', 'EBCDIC'],
  ...LANGUAGES.slice(1),
];
const LEGACY_COLLATIONS = [COLLATIONS[2], ...COLLATIONS.toSpliced(2, 1)];
const CODEPAGES: readonly Choice[] = ['cp037', 'cp273', 'cp500', 'cp1047', 'cp1140', 'ascii', 'latin1'].map((name) => [
  name,
  name,
]);

export function optionsCell(session: Session, transaction: DraftTransaction): CellParts {
  const { path, keys, options } = transaction;
  const change = (at: readonly string[], value: string): void =>
    session.edit('the options', [set([...path, ...at], value || undefined)], { typing: [...path, ...at].join() });
  // The default, which the file leaves out, is the profile's or else the first choice.
  const choice = (label: string, key: string, choices: readonly Choice[]): unknown => {
    const usual = inherited(session, transaction, key) ?? choices[0][0];
    const choose = (value: string): void => change(['options', key], value === usual ? '' : value);
    return unlessFixed(session, transaction, key, selectField(label, options[key] ?? usual, choices, choose));
  };
  const number = (label: string, key: string, placeholder: string): TemplateResult =>
    textField(label, options[key], (value) => change(['options', key], value.trim()), { numeric: true, placeholder });
  return {
    title: 'Options',
    topic: 'options',
    summary: Object.entries(options)
      .map(([key, value]) => `${key}: ${value}`)
      .join(', '),
    problems: session.runner.diagnosticsAt([...path, 'options']),
    problemAction: (diagnostic) => tooWideChoices(session, transaction, diagnostic),
    body: () =>
      html`<div class="form thirds">
          <div class="whole">
            ${textField('Title of this report', keys.title, (value) => change(['title'], value), { placeholder: session.title })}
          </div>
          ${choice('Dates', 'dates', DATE_CHOICES)} ${choice('Numbers', 'decimal', DECIMAL_CHOICES)}
          ${choice('Month and day names', 'language', LANGUAGES)}
          ${kindOf(transaction) === 'add' && !options.limit ? nothing : number('Read at most', 'limit', 'all records')}
          ${number('Keep the first', 'top', 'all records')}
          ${choice('Order of text', 'collation', isTrue(options.legacy) ? LEGACY_COLLATIONS : COLLATIONS)}
          ${choice('Hexadecimal code page', 'codepage', CODEPAGES)}
        </div>
        ${kindOf(transaction) ? nothing : printingOptions(session, transaction)}
        ${processingOptions(session, transaction)}`,
  };
}
