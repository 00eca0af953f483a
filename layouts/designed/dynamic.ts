import { type Attributes, type ItemSpec } from '../../core/index.ts';
import { displayWidth, wrapped } from '../cells/wrap.ts';
import { type Item, type Stretch } from '../pages/layout.ts';
import { attributesOf } from './attributes.ts';
import { type Printed } from './values.ts';

type Rules = NonNullable<ItemSpec['dynamic']>;

interface Part {
  readonly text: string;
  readonly attributes?: Attributes;
}

const encoder = new TextEncoder();

/** A text's parts without their marks. A part that is not closed ends with its line. */
function partsOf(text: string, rules: Rules): Part[] {
  const parts: Part[] = [];
  const next = rules.map(() => -Infinity);
  for (let at = 0; at < text.length;) {
    rules.forEach(({ from }, i) => {
      if (next[i] < at) next[i] = text.includes(from, at) ? text.indexOf(from, at) : Infinity;
    });
    const start = Math.min(...next);
    parts.push({ text: text.slice(at, start) });
    if (start === Infinity) break;
    // Of marks such as * and **, the longer is meant.
    const [rule] = rules.filter((_, i) => next[i] === start).sort((a, b) => b.from.length - a.from.length);
    const inside = start + rule.from.length;
    const lineEnd = text.includes('\n', inside) ? text.indexOf('\n', inside) : text.length;
    const closed = rule.to ? text.slice(inside, lineEnd).indexOf(rule.to) : -1;
    at = closed < 0 ? lineEnd : inside + closed + (rule.to?.length ?? 0);
    if (!rule.hidden)
      parts.push({ text: text.slice(inside, closed < 0 ? lineEnd : inside + closed), attributes: attributesOf(rule) });
  }
  return parts;
}

export function withoutMarks(text: string, rules: Rules): string {
  return partsOf(text, rules)
    .map((part) => part.text)
    .join('');
}

/** Wrapping drops blanks and changes signs that cannot print, but keeps every other character in its order. */
function stretchesOf(parts: readonly Part[], lines: readonly string[]): Stretch[][] {
  const source = parts.flatMap(({ text, attributes }) =>
    Array.from(text.normalize('NFC'), (character) => ({ character, attributes })),
  );
  let at = 0;
  return lines.map((line) => {
    const runs: { text: string; attributes?: Attributes }[] = [];
    for (const character of line) {
      const skipped = character === ' ' ? /[\r\n\u2028\u2029]/ : /[ \t\r\n\u2028\u2029]/;
      while (at < source.length && skipped.test(source[at].character)) at++;
      const { attributes, character: own } = source.at(at) ?? {};
      if (own === character || (character !== ' ' && character !== '\u25cc') || own === '\t') at++;
      const last = runs.at(-1);
      if (last && (last.attributes === attributes || !displayWidth(character))) last.text += character;
      else runs.push({ text: character, attributes });
    }
    return runs.map(({ text, attributes }) => ({
      bytes: encoder.encode(text).length,
      length: displayWidth(text),
      attributes,
    }));
  });
}

/** `marked` has the texts with their marks, and `shown` what prints of each. */
export function dynamicRuns(marked: Printed, shown: readonly string[], rules: Rules, width: number): Item['runs'] {
  let last: { code: number; lines?: Stretch[][] } = { code: -1 };
  return (index, line) => {
    const code = marked.codes?.[index] ?? 0;
    if (code !== last.code) {
      const parts = partsOf(marked.texts[code], rules);
      last = {
        code,
        lines: parts.some(({ attributes }) => attributes) ? stretchesOf(parts, wrapped(shown[code], width)) : undefined,
      };
    }
    return last.lines?.[line];
  };
}
