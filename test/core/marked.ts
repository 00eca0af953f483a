// A test marks the text that a diagnostic should point at with « and ».
import { diagnosticsOf, json } from '../support/run.ts';

export const unmarked = (text) => text.replace(/[«»]/g, '');

/** The text with a diagnostic's span marked. */
export const withSpan = (text, { span }) =>
  `${text.slice(0, span.from)}«${text.slice(span.from, span.to)}»${text.slice(span.to)}`;

/** A file's text with a diagnostic's line, column and length marked. */
export function withPosition(text, { line, column, length }) {
  const lines = text.split('\n');
  return lines
    .with(line - 1, withSpan(lines[line - 1], { span: { from: column - 1, to: column - 1 + length } }))
    .join('\n');
}

export const faultsOf = (...run) => diagnosticsOf(() => json(...run));
