import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { type Extension } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { FUNCTIONS, type Token, tokenize } from '../../core/index.ts';
import { KEYWORDS, subscriptsIn } from '../document/subscripts.ts';

function classOf({ kind, value }: Token, next: Token | undefined): string | undefined {
  if (kind === 'word') {
    const word = value.toUpperCase();
    if (next?.value === '(' && FUNCTIONS.some((name) => name === word)) return 'function';
    return KEYWORDS.has(word) ? 'keyword' : 'field';
  }
  if (kind === 'end' || kind === 'invalid' || kind === 'symbol') return undefined;
  return kind === 'quoted-name' ? 'field' : kind === 'text' || kind === 'comment' ? kind : 'constant';
}

function decorate(text: string): DecorationSet {
  const { tokens } = tokenize(text);
  const subscripts = subscriptsIn(tokens);
  let next = 0;
  return Decoration.set(
    tokens.flatMap((token, i) => {
      if (subscripts[next]?.to <= token.from) next++;
      const name =
        subscripts[next]?.from <= token.from && token.to > token.from ? 'subscript' : classOf(token, tokens[i + 1]);
      return name ? Decoration.mark({ class: `token-${name}` }).range(token.from, token.to) : [];
    }),
  );
}

/** Colours an editor by the engine's own tokens. */
export const languageColours: Extension = EditorView.decorations.compute(['doc'], (state) =>
  decorate(state.doc.toString()),
);

export const yamlColours: Extension = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.propertyName, class: 'token-keyword' },
    { tag: tags.string, class: 'token-text' },
    { tag: tags.comment, class: 'token-comment' },
    { tag: tags.labelName, class: 'token-function' },
  ]),
);
