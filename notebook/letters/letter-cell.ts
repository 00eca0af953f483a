import { type CompletionContext } from '@codemirror/autocomplete';
import { html, nothing, type TemplateResult } from 'lit';
import { type Diagnostic, formatName, type LetterPart } from '../../core/index.ts';
import { cellElement, type CellParts, drawn } from '../cells/cell.ts';
import { cellId } from '../cells/kinds.ts';
import { type Choice, select } from '../controls/form.ts';
import { icon } from '../controls/icons.ts';
import { menuButton, type MenuEntry } from '../controls/menu.ts';
import { type DraftTransaction, type Keys } from '../document/draft.ts';
import '../editors/code-editor.ts';
import { type CodeEditor, type Problem } from '../editors/code-editor.ts';
import { type Session } from '../session/session.ts';
import {
  addsUp,
  controlRows,
  letterKeys,
  placeholderName,
  printable,
  setLetterKey,
  startLetter,
} from './draft-letter.ts';
import { COMMANDS, completePlaceholder, insertPlaceholder, placeholderColours } from './placeholder-editing.ts';

const SETUPS: Readonly<Record<LetterPart, { label: string; hint: string }>> = {
  header: { label: 'Header', hint: 'At the top of every page' },
  text: { label: 'Letter', hint: 'Dear {NAME}, … Type { for a list of the fields.' },
  footer: { label: 'Footer', hint: 'At the foot of every page' },
};
const MARKUPS: readonly Choice[] = [
  ['markdown', 'Markdown'],
  ['plain', 'plain text'],
];
const VARIABLES = [
  ['*DATX:ZD L(9) YYYY', "Today's date"],
  ['*PAGE-NUMBER', 'Page number'],
  ['*PAGE-COUNT', 'Pages of this letter'],
] as const;

interface LetterEditor {
  readonly session: Session;
  readonly transaction: DraftTransaction;
  readonly keys: Keys;
  readonly change: (what: string, key: string, value?: string, typing?: string) => void;
}

function editorOf({ transaction }: LetterEditor, part: string): CodeEditor | null | undefined {
  return cellElement(cellId(transaction, 'letter'))?.querySelector<CodeEditor>(`ff-code${part}`);
}

function perChoices({ transaction, keys }: LetterEditor): { choices: Choice[]; usual: string; chosen: string } {
  const [outer, ...inner] = controlRows(transaction).map(({ field }) => field) as (string | undefined)[];
  const choices: Choice[] = [
    ['record', 'record'],
    ['group', outer ?? 'group'],
    ...inner.map((field = ''): Choice => [field, field]),
    ['report', 'report'],
  ];
  const usual = outer === undefined ? 'record' : 'group';
  const typed = keys.per === outer && outer ? 'group' : (keys.per ?? usual);
  return {
    choices,
    usual,
    chosen: choices.find(([value]) => value.toLowerCase() === typed.toLowerCase())?.[0] ?? typed,
  };
}

function insertMenu(editor: LetterEditor): TemplateResult {
  const entries = (): MenuEntry[] => {
    const fields = printable(editor.session.fields(editor.transaction));
    const entry = (label: string, inside: string, hint?: string, ownLine = false): MenuEntry => ({
      label,
      hint,
      act: () => {
        const target = (!ownLine && editorOf(editor, '[data-last]')) || editorOf(editor, '[data-part=text]');
        if (target) insertPlaceholder(target, inside, ownLine);
      },
    });
    const isGrouped = perChoices(editor).chosen !== 'record';
    const sums = fields.filter((field) => addsUp(field) && (isGrouped || field.dimensions));
    return [
      'Fields',
      ...fields.map((field) => entry(field.written, placeholderName(field), field.format && formatName(field.format))),
      ...(sums.length ? ['Sums'] : []),
      ...sums.map((field) => entry(`Sum of ${field.written}`, `SUM(${placeholderName(field)})`)),
      'Others',
      ...COMMANDS.map(([inside]) =>
        entry(inside === 'TABLE' ? 'Table of the records' : 'New page', inside, undefined, true),
      ),
      ...VARIABLES.map(([inside, label]) => entry(label, inside)),
    ];
  };
  return menuButton('Insert a field', entries, html`${icon('plus')}Insert a field`, 'small');
}

function choicesBar(editor: LetterEditor): TemplateResult {
  const { keys, change } = editor;
  const { choices, usual, chosen } = perChoices(editor);
  const per = (value: string): void => change('what a letter is for', 'per', value === usual ? undefined : value);
  const markup = (value: string): void => change('the kind of text', 'markup', value === 'plain' ? value : undefined);
  return html`<div class="letter-bar">
    <label>One per ${select('One letter per', chosen, choices, per)}</label>
    <label>in ${select('Kind of text', keys.markup?.toLowerCase() ?? 'markdown', MARKUPS, markup)}</label>
    ${insertMenu(editor)}
  </div>`;
}

function partEditor(editor: LetterEditor, part: LetterPart, problems: readonly Diagnostic[]): unknown {
  const { session, transaction, keys, change } = editor;
  const { index } = transaction;
  if (part !== 'text' && keys[part] === undefined) return nothing;
  const marks = problems.flatMap(({ path = [], span, severity, message, fix }): Problem[] =>
    span && (path[3] ?? 'text') === part ? [{ span, severity, message, fix }] : [],
  );
  const visit = ({ currentTarget }: Event): void => {
    delete editorOf(editor, '[data-last]')?.dataset.last;
    Object.assign((currentTarget as HTMLElement).dataset, { last: '', visited: '' });
  };
  const complete = (context: CompletionContext): unknown =>
    completePlaceholder(session.fields(session.draft.transactions.at(index) ?? transaction), part === 'text', context);
  const typed = (value: string): void =>
    change(
      `typing in the ${SETUPS[part].label.toLowerCase()}`,
      part,
      part === 'text' ? value || undefined : value,
      `${index} ${part}`,
    );
  return html`${part === 'text' ? nothing : html`<h4>${SETUPS[part].label}</h4>`}<ff-code
      data-part=${part}
      .setup=${{ ...SETUPS[part], extensions: placeholderColours }}
      .value=${keys[part] ?? ''}
      .problems=${session.runner.pending.has(index) ? undefined : marks}
      .changed=${typed}
      .complete=${complete}
      @focusin=${visit}
    ></ff-code>`;
}

export function letterCell(session: Session, transaction: DraftTransaction): CellParts {
  const keys = letterKeys(session.draft, transaction);
  const change: LetterEditor['change'] = (what, key, value, typing) =>
    session.edit(what, setLetterKey(session.draft, transaction, key, value), { typing });
  const editor = { session, transaction, keys, change };
  const problems = session.runner.diagnosticsAt([...transaction.path, 'letter']);
  const { choices, chosen } = perChoices(editor);
  const start = (): void =>
    session.edit('starting the letter', startLetter(session.draft, transaction, session.fields(transaction)));
  const toggle = (part: LetterPart): MenuEntry => {
    const has = keys[part] !== undefined;
    const act = async (): Promise<void> => {
      change(`${has ? 'removing' : 'adding'} the ${part}`, part, has ? undefined : '');
      await drawn();
      editorOf(editor, `[data-part=${part}]`)?.enter();
    };
    return { label: has ? `Remove the ${part}` : `Add a ${part}`, act };
  };
  return {
    title: 'Letter',
    topic: 'letter',
    summary: `one per ${choices.find(([value]) => value === chosen)?.[1] ?? chosen}`,
    problems,
    problemAction: ({ code }) =>
      code === 'empty-report'
        ? html`<button type="button" class="small" @click=${start}>Start with an example</button>`
        : nothing,
    menu: [toggle('header'), toggle('footer')],
    body: () => [
      choicesBar(editor),
      ...(['text', 'header', 'footer'] as const).map((part) => partEditor(editor, part, problems)),
    ],
  };
}
