import { eastAsianWidth } from 'get-east-asian-width';

const PLAIN = /^[ -~]*$/;
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;

/** A line without any of these has no character that joins another. */
const JOINING = /[\p{M}\p{Cf}\p{Extended_Pictographic}\p{RI}\u1160-\u11ff]/u;
const EMOJI = /\p{Emoji_Presentation}|\p{Emoji}\ufe0f|\p{Extended_Pictographic}\p{Emoji_Modifier}/u;
/** The segmenter's time grows with the square of a text's length. */
const SEGMENTED = 512;

let segmenter: Intl.Segmenter | undefined;

function characterWidth(character: string): number {
  const code = character.codePointAt(0) ?? 0;
  if (code < 0x300) return 1;
  // The vowels and finals of Hangul join the initial before them.
  return ZERO_WIDTH.test(character) || (code >= 0x1160 && code <= 0x11ff) ? 0 : eastAsianWidth(code);
}

/** What a reader takes for the characters of a line. A line is never broken inside one. */
function clustersOf(line: string): Iterable<string> {
  if (!JOINING.test(line)) return line;
  segmenter ??= new Intl.Segmenter('en');
  const clusters: string[] = [];
  for (let at = 0; at < line.length;) {
    const some = Array.from(segmenter.segment(line.slice(at, at + SEGMENTED)), ({ segment }) => segment);
    // The last ones may go on beyond the slice.
    for (const cluster of at + SEGMENTED < line.length && some.length > 2 ? some.slice(0, -2) : some) {
      clusters.push(cluster);
      at += cluster.length;
    }
  }
  return clusters;
}

function clusterWidth(cluster: string): number {
  if (cluster.length === 1) return characterWidth(cluster);
  let width = 0;
  for (const character of cluster) width += characterWidth(character);
  return EMOJI.test(cluster) ? 2 : width;
}

/** Whether a text is all printable ASCII. */
export function isPlain(text: string): boolean {
  return PLAIN.test(text);
}

/** The width of a character that prints as it is and takes the same room beside any other such; otherwise 0. */
export function steadyWidth(character: string): number {
  const isSteady = !JOINING.test(character) && printableLines(character)[0] === character;
  return isSteady ? characterWidth(character) : 0;
}

/** How many places of the grid a line takes. */
export function displayWidth(line: string): number {
  if (PLAIN.test(line)) return line.length;
  let width = 0;
  for (const cluster of clustersOf(line)) width += clusterWidth(cluster);
  return width;
}

/** A value's lines. Control characters become visible signs, so data can neither turn a page nor steer a terminal. */
export function printableLines(text: string): string[] {
  if (PLAIN.test(text)) return [text];
  const visible = (control: string): string =>
    control < ' ' ? String.fromCharCode(0x2400 + control.charCodeAt(0)) : '\ufffd';
  const lines = text.normalize('NFC').split(/\r\n|[\n\r\u2028\u2029]/);
  // Blanks at the end of a line stay: a mask keeps one for the sign, and the digits line up by it.
  while (lines.length > 1 && !lines[lines.length - 1].trim()) lines.pop();
  return lines.map((line) =>
    line
      .replaceAll('\t', ' ')
      .replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, visible)
      // An accent with no letter would land on the column before, or take no place at all.
      .replace(/^(?=[\p{Mn}\p{Me}])/u, '\u25cc'),
  );
}

/** Breaks a line at blanks where it can, and inside a word where it must. Only the blanks at a break are lost. */
export function wrap(line: string, width: number): string[] {
  if (displayWidth(line) <= width) return [line];
  const lines: string[] = [];
  let [current, used] = ['', 0];
  const flush = (): void => {
    if (current) lines.push(current);
    [current, used] = ['', 0];
  };
  for (const [, blanks, word] of line.trimEnd().matchAll(/( *)([^ ]+)/g)) {
    const wordWidth = displayWidth(word);
    if (used + blanks.length + wordWidth > width) flush();
    else [current, used] = [current + blanks, used + blanks.length];
    for (const piece of wordWidth > width ? clustersOf(word) : [word]) {
      const pieceWidth = displayWidth(piece);
      if (used + pieceWidth > width) flush();
      [current, used] = [current + piece, used + pieceWidth];
    }
  }
  flush();
  return lines;
}

export function wrapped(text: string, width: number): string[] {
  return printableLines(text).flatMap((line) => wrap(line, width));
}

export function widestLine(text: string): number {
  return printableLines(text).reduce((widest, line) => Math.max(widest, displayWidth(line)), 0);
}

/** A text on one line of at most that width, with an ellipsis where it is cut. */
export function truncated(text: string, width: number): string {
  const line = printableLines(text).join(' ');
  if (displayWidth(line) <= width) return line;
  let kept = '';
  for (const character of clustersOf(line)) {
    if (displayWidth(kept + character) > Math.max(1, width - 1)) break;
    kept += character;
  }
  return width > 1 ? `${kept.trimEnd()}…` : kept;
}
