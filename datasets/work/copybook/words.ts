// A copybook's lines as sentences of words, without sequence numbers and comments.
import { type Refuse } from '../source-text.ts';

export interface Sentence {
  /** In capitals, but for literals. */
  readonly words: readonly string[];
  /** The second word as it was typed. */
  readonly spelling: string;
  readonly line: number;
}

const WORD = /\*>.*|[A-Z]{0,2}(?:"(?:[^"]|"")*"|'(?:[^']|'')*')[.,;]?|\S+/gi;

/** In free form, some entry starts within the six columns that fixed form keeps for sequence numbers. */
function isFree(lines: readonly string[]): boolean {
  return lines.some(
    (line) =>
      />>\s*SOURCE.*FREE/i.test(line) ||
      (/^ {0,6}\d\d?[ \t]+[A-Z:]/i.test(line) && !/^.{6}(\*| +\d\d? | {5})/.test(line)) ||
      /^ {0,3}\t\d\d?\s/.test(line),
  );
}

/** Columns 73 to 80 are not code, unless an entry plainly runs on into them. */
function codeArea(line: string): string {
  const runsOn =
    line.includes('\t') ||
    line.trimEnd().length > 80 ||
    (/\.\s*$/.test(line.slice(72)) && !/\.\s*$/.test(line.slice(0, 72)));
  return line.includes('\t') && line.indexOf('\t') < 7
    ? line
    : line.slice(7, runsOn && !/\.\s+\S*\s*$/.test(line.slice(0, 73)) ? undefined : 72);
}

function codeLines(lines: readonly string[]): string[] {
  const free = isFree(lines);
  const code: string[] = [];
  let last = 0;
  lines.forEach((line, i) => {
    const mark = free || line.slice(0, 7).includes('\t') ? ' ' : line.charAt(6);
    const isComment =
      /^\s*(\*|>>)/.test(free || /^\s*\*>|^\*{7}/.test(line) ? line : codeArea(line)) || /[*/Dd$]/.test(mark);
    const text = isComment ? '' : free ? line : codeArea(line);
    code.push(mark === '-' || /^\s*(EJECT|SKIP[123])\.?\s*$/i.test(text) ? '' : text);
    if (mark === '-') code[last] = code[last].trimEnd() + text.trimStart().replace(/^['"]/, '');
    else if (text.trim()) last = i;
  });
  return code;
}

export function sentencesOf(lines: readonly string[], refuse: Refuse): Sentence[] {
  const sentences: Sentence[] = [];
  let words: string[] = [];
  let first = 0;
  const end = (): void => {
    const capitals = words.map((word) => (/['"]/.test(word) ? word : word.toUpperCase()));
    if (words.length) sentences.push({ words: capitals, spelling: words.at(1) ?? '', line: first });
    words = [];
  };
  codeLines(lines).forEach((code, line) => {
    for (const [typed] of code.matchAll(WORD)) {
      if (typed.startsWith('*>')) break;
      if (!words.length) first = line;
      const word = typed.replace(/[.,;]$/, '');
      if (word) words.push(word);
      if (typed.endsWith('.')) end();
    }
  });
  if (words.length) {
    // Without its last period, the copybook may have lost the rest of this entry too.
    if (!/^\d+$/.test(words[0]) || words.length < 4)
      throw refuse(first, 'The copybook ends in the middle of an entry.');
    end();
  }
  return sentences;
}
