// Shows locked lines and keeps typing out of them. It is the server that enforces the lock.
import { EditorState, type Extension, StateEffect, StateField, type Text, type Transaction } from '@codemirror/state';
import { Decoration, EditorView } from '@codemirror/view';

export interface LockedLines {
  readonly lines: readonly string[];
  /** Nothing may be added either. */
  readonly whole: boolean;
}

export const lockLines = StateEffect.define<LockedLines | undefined>();

const current = StateField.define<LockedLines | undefined>({
  create: () => undefined,
  update: (value, { effects }) => effects.reduce((last, each) => (each.is(lockLines) ? each.value : last), value),
});

/** Whether a text starts with the locked lines. One that has lost some can be mended freely. */
function intact(doc: Text, { lines }: LockedLines): boolean {
  return lines.every((line, i) => i < doc.lines && doc.line(i + 1).text.trimEnd() === line.trimEnd());
}

const MARK = Decoration.line({ class: 'locked-line', attributes: { title: 'This line is locked.' } });

/** `isOwn` tells the changes that come from the notebook, which are never refused. */
export function lockedLinesExtension(isOwn: (change: Transaction) => boolean): Extension {
  return [
    current,
    EditorView.decorations.compute([current, 'doc'], (state) => {
      const locked = state.field(current);
      const lines = locked && intact(state.doc, locked) ? locked.lines : [];
      return Decoration.set(lines.map((_, i) => MARK.range(state.doc.line(i + 1).from)));
    }),
    EditorState.changeFilter.of((change) => {
      const locked = change.startState.field(current);
      if (!locked || isOwn(change) || !intact(change.startState.doc, locked)) return true;
      const { newDoc, startState } = change;
      const isKept = (i: number): boolean => i <= newDoc.lines && newDoc.line(i).text === startState.doc.line(i).text;
      return !locked.whole && locked.lines.every((_, i) => isKept(i + 1));
    }),
  ];
}
