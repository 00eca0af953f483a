import { type CompletionContext } from '@codemirror/autocomplete';
import { html, nothing } from 'lit';
import { counted, type Diagnostic, type EditorKind, grouped, type Token, tokenize } from '../../core/index.ts';
import { iconButton } from '../controls/icons.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { set } from '../document/edits.ts';
import { referencesAsNames } from '../document/uses.ts';
import '../editors/code-editor.ts';
import { type Problem } from '../editors/code-editor.ts';
import { languageColours } from '../editors/colours.ts';
import { complete } from '../editors/completion.ts';
import { type Session } from '../session/session.ts';
import { newUserField } from '../worksheet/user-field-dialog.ts';
import { type CellParts, reveal } from './cell.ts';
import { cellId } from './kinds.ts';

const SETUPS = {
  selection: { label: 'Selection', hint: "Which records? For example: Country = 'Spain' AND Total > 100" },
  calculation: { label: 'Calculation', hint: 'For example: ROUNDED NET = Price * Quantity' },
  logic: { label: 'Logic', hint: 'For example: IF Total = 0 THEN REJECT' },
};

/** The name that a statement gives a value to, where no such field exists yet. */
function undefinedTarget(text: string, { code, span, message }: Diagnostic): string | undefined {
  const assigns =
    span && /^\s*=/.test(text.slice(span.to)) && !/\b(IF|AND|OR|NOT)\s*$|\(\s*$/i.test(text.slice(0, span.from));
  return code === 'unknown-field' && assigns && !message.includes('minus')
    ? text.slice(span.from, span.to).replace(/^"|"$/g, '').replaceAll('""', '"')
    : undefined;
}

/** A format for a new field, if the rest of its statement's line shows that it is no number. */
function likelyFormat(rest: string): string {
  const [, first, ...others] = tokenize(rest.split('\n')[0]).tokens as (Token | undefined)[];
  if (first?.kind === 'text' || others.some((token) => token?.kind === 'symbol' && token.value === '|')) return 'A';
  return first?.kind === 'date' ? 'D' : 'N9.2';
}

export function editorCell(session: Session, transaction: DraftTransaction, editor: EditorKind): CellParts {
  const { runner } = session;
  const { index } = transaction;
  const [path, text] = [[...transaction.path, editor], transaction.keys[editor] ?? ''];
  const target = (diagnostic: Diagnostic): string | undefined =>
    editor === 'selection' ? undefined : undefinedTarget(text, diagnostic);
  const problems = runner.diagnosticsAt(path);
  const marks = problems.flatMap(({ span, severity, message, fix }): Problem[] =>
    span ? [{ span, severity, message, fix }] : [],
  );
  const selected = editor === 'selection' ? runner.outcomes[index]?.selected : undefined;
  const current = (): DraftTransaction | undefined => session.draft.transactions.at(index);
  const left = (): void => {
    const now = current();
    if (now) session.edit('writing references as names', referencesAsNames(now, session.fields(now)));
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
      const name = target(diagnostic);
      return (
        name &&
        html`<button
          type="button"
          class="small"
          @click=${() => newUserField(session, index, { field: name, define: likelyFormat(text.slice(diagnostic.span?.to)) })}
        >
          Define ${name}…
        </button>`
      );
    },
    body: () =>
      html`<ff-code
        .setup=${{ ...SETUPS[editor], extensions: languageColours }}
        .value=${text}
        .problems=${runner.pending.has(index) ? undefined : marks}
        .changed=${(value: string) => session.edit(`typing in the ${editor}`, [set(path, value || undefined)], { typing: path.join() })}
        .complete=${(context: CompletionContext) => complete(editor, session.fields(current() ?? transaction), context)}
        .left=${left}
      ></ff-code>`,
  };
}
