import { PostgreSQL, SQLite } from '@codemirror/lang-sql';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { type Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';

const colours = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.keyword, class: 'token-keyword' },
    { tag: tags.typeName, class: 'token-function' },
    { tag: tags.string, class: 'token-text' },
    { tag: tags.special(tags.string), class: 'token-field' },
    { tag: [tags.number, tags.null, tags.bool], class: 'token-constant' },
    { tag: tags.comment, class: 'token-comment' },
  ]),
);

export function sqlLanguage(isConnection: boolean): Extension {
  return [(isConnection ? PostgreSQL : SQLite).language, colours];
}
