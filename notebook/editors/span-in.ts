import { type Diagnostic, type Span } from '../../core/index.ts';

/** Where a diagnostic points in the text of the file `name`, if it points there. */
export function spanIn(
  name: string,
  text: string,
  { file, line, column = 1, length = 1 }: Diagnostic,
): Span | undefined {
  if (file !== name || line === undefined) return undefined;
  const from = text.split(/\r?\n/, line - 1).reduce((sum, each) => sum + each.length + 1, 0) + column - 1;
  return { from, to: from + length };
}
