import { nameKey } from '../language/names.ts';
import { type Mark, marksIn, type Placeholder } from '../letters/placeholders.ts';

const VARIABLES = ['*SELECTION', '*INPUTS', '*BREAK', '*OCCURRENCE'] as const;

/** What only a layout can print, or prints in its own words. */
export type LayoutVariable = (typeof VARIABLES)[number];

export function variableOf(name: string): LayoutVariable | undefined {
  return name.startsWith('*') ? VARIABLES.find((each) => nameKey(each) === nameKey(name)) : undefined;
}

/** An item's text as its fixed parts, its placeholders and its faults. */
export function readText(text: string): (string | Placeholder | Extract<Mark, { kind: 'fault' }>)[] {
  let at = 0;
  const parts = marksIn(text).flatMap((mark): ReturnType<typeof readText> => {
    const { from, to } = mark.span;
    const before = text.slice(at, from);
    at = to;
    if (mark.kind === 'escape') return [before + text[to - 1]];
    if (mark.kind !== 'command') return [before, mark];
    // A letter's commands mean nothing here, so a field may have such a name.
    const name = text.slice(from, to).replace(/^[{\s]+|[}\s]+$/g, '');
    const start = text.indexOf(name, from);
    return [
      before,
      { kind: 'field', span: mark.span, name, nameSpan: { from: start, to: start + name.length }, optional: false },
    ];
  });
  return [...parts, text.slice(at)].filter((part) => part !== '');
}

/** A text that prints as it is. */
export function escapedText(text: string): string {
  return text.replace(/\{|(?<=\\)\}/g, '\\$&');
}
