import { type CompletionContext } from '@codemirror/autocomplete';
import { html, nothing } from 'lit';
import {
  counted,
  type Diagnostic,
  type EditorKind,
  formatName,
  grouped,
  type Span,
  type Token,
  tokenize,
  typedName,
  whatNext,
} from '../../core/index.ts';
import { iconButton } from '../controls/icons.ts';
import { type DraftTransaction, type Keys } from '../document/draft.ts';
import { set } from '../document/edits.ts';
import { type Fields } from '../document/fields.ts';
import { splitSubscript, withoutSubscripts } from '../document/subscripts.ts';
import { referencesAsNames } from '../document/uses.ts';
import '../editors/code-editor.ts';
import { type Problem } from '../editors/code-editor.ts';
import { languageColours } from '../editors/colours.ts';
import { complete } from '../editors/completion.ts';
import { fieldOf } from '../editors/offers.ts';
import { lockOn, selectionNote } from '../locks/session-locks.ts';
import { type Session } from '../session/session.ts';
import { newUserField } from '../worksheet/user-field-dialog.ts';
import { type CellParts, reveal } from './cell.ts';
import { cellId } from './kinds.ts';

const SETUPS = {
  selection: { label: 'Selection', hint: "Which records? For example: Country = 'Spain' AND Total > 100" },
  calculation: { label: 'Calculation', hint: 'For example: ROUNDED NET = Price * Quantity' },
  logic: { label: 'Logic', hint: 'For example: IF Total = 0 THEN REJECT' },
};

/** Proposed for a new field whose subscript does not say how many. */
const USUAL_OCCURRENCES = 10;

/** The field that a statement gives a value to, where no such field exists yet. With a subscript, it repeats. */
function undefinedTarget(text: string, { code, span, message }: Diagnostic): Keys | undefined {
  if (code !== 'unknown-field' || !span || message.includes('minus')) return undefined;
  const assignment = /^\s*(\([\d\s:*,]+\))?\s*=/.exec(text.slice(span.to))?.[0];
  if (!assignment || /\b(IF|AND|OR|NOT)\s*$|\(\s*$/i.test(text.slice(0, span.from))) return undefined;
  const end = span.to + assignment.length;
  const [name, subscript] = splitSubscript(text.slice(span.from, end - 1).trim());
  const counts = subscript.split(',').map((part) => /(\d+)\)?$/.exec(part)?.[1] ?? String(USUAL_OCCURRENCES));
  return {
    field: name.replace(/^"|"$/g, '').replaceAll('""', '"'),
    define: likelyFormat(text.slice(end)),
    occurrences: subscript ? counts.join() : undefined,
  };
}

/** An input that suits the field that it is compared with. */
function likelyInput(editor: EditorKind, fields: Fields, before: string): Keys {
  const format = fieldOf(fields, whatNext(editor, withoutSubscripts(before)).subject)?.format;
  // An inferred format fits only the values seen so far.
  const roomy = format && 'digits' in format ? { ...format, digits: Math.max(format.digits, 9) } : format;
  return { input: 'true', define: roomy?.type === 'A' ? 'A' : roomy ? formatName(roomy) : 'N9.2' };
}

/** A format for a new field, if the rest of its statement's line shows that it is no number. */
function likelyFormat(rest: string): string {
  const [first, ...others] = tokenize(rest.split('\n')[0]).tokens as (Token | undefined)[];
  if (first?.kind === 'text' || others.some((token) => token?.kind === 'symbol' && token.value === '|')) return 'A';
  return first?.kind === 'date' ? 'D' : 'N9.2';
}

export function editorCell(session: Session, transaction: DraftTransaction, editor: EditorKind): CellParts {
  const { runner } = session;
  const { index } = transaction;
  const [path, text] = [[...transaction.path, editor], transaction.keys[editor] ?? ''];
  const hashAt = ({ code, span }: Diagnostic): Span | undefined =>
    code === 'unknown-field' && span && text.slice(span.from, span.to) === '#' ? span : undefined;
  const problems = runner
    .diagnosticsAt(path)
    .map((each) => (hashAt(each) ? { ...each, message: '# stands for a new input.', fix: undefined } : each));
  const marks = problems.flatMap(({ span, severity, message, fix }): Problem[] =>
    span ? [{ span, severity, message, fix }] : [],
  );
  const selected = editor === 'selection' ? runner.outcomes[index]?.selected : undefined;
  const lock = editor === 'selection' ? lockOn(session, transaction.name) : undefined;
  const current = (): DraftTransaction | undefined => session.draft.transactions.at(index);
  const left = (): void => {
    const now = current();
    if (now && !lock?.lines.length)
      session.edit('writing references as names', referencesAsNames(now, session.fields(now)));
  };
  return {
    title: SETUPS[editor].label,
    topic: editor,
    summary: selected
      ? html`<span role="status">${grouped(selected.count)} of ${counted(selected.of, 'record')}</span>`
      : nothing,
    tools: iconButton('search', `Find and replace in the ${editor}`, () =>
      reveal(session, cellId(transaction, editor), 'search'),
    ),
    problems,
    problemAction: (diagnostic) => {
      const hash = hashAt(diagnostic);
      const keys = hash
        ? likelyInput(editor, session.fields(transaction), text.slice(0, hash.from))
        : editor !== 'selection' && undefinedTarget(text, diagnostic);
      if (!keys) return nothing;
      const named =
        hash && ((name: string) => [set(path, text.slice(0, hash.from) + typedName(name) + text.slice(hash.to))]);
      return html`<button type="button" class="small" @click=${() => newUserField(session, index, keys, named)}>
        Define ${keys.field ?? 'the input'}…
      </button>`;
    },
    body: () =>
      html`<ff-code
          .setup=${{ ...SETUPS[editor], extensions: languageColours }}
          .value=${text}
          .locked=${lock}
          .problems=${runner.pending.has(index) ? undefined : marks}
          .changed=${(value: string) => session.edit(`typing in the ${editor}`, [set(path, value || undefined)], { typing: path.join() })}
          .complete=${(context: CompletionContext) => complete(editor, session.fields(current() ?? transaction), context)}
          .left=${left}
        ></ff-code
        >${selectionNote(lock)}`,
  };
}
