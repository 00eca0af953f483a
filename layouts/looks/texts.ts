import { type Flow, type Page, type Span } from '../pages/page.ts';
import { type Ink, type Painter } from './painter.ts';

/** A stretch of text in one ink. */
export interface InkedRun {
  readonly text: string;
  readonly ink: Ink;
}

/** What is set as one text: an item, or a line of running text. */
export interface InkedText {
  /** Its first span. */
  readonly span: Span;
  readonly place: Flow;
  readonly runs: readonly InkedRun[];
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** The texts that a page has on paper, in reading order. They are valid as long as the page is. */
export function inkedTexts(page: Page, painter: Pick<Painter, 'ink'>): InkedText[] {
  const { bytes, length } = page.text;
  const all = decoder.decode(bytes.subarray(0, length));
  const texts: InkedText[] = [];
  for (let first = 0, end; first < page.count; first = end) {
    end = page.endOfText(first);
    const runs: InkedRun[] = [];
    for (let i = first; i < end; i++) {
      const { from, to } = page.spans[i];
      const ink = painter.ink(page.spans[i]);
      // A page of ASCII is decoded once.
      if (ink)
        runs.push({
          ink,
          text: all.length === length ? all.slice(from, to) : decoder.decode(bytes.subarray(from, to)),
        });
    }
    const span = page.spans[first];
    if (runs.length) texts.push({ span, place: span.flow ?? span, runs });
  }
  return texts;
}

export function textOf({ runs }: Pick<InkedText, 'runs'>): string {
  return runs.length === 1 ? runs[0].text : runs.map(({ text }) => text).join('');
}

/** In ems: what a right-aligned figure leaves free so that the blank kept for a trailing sign is as wide as a minus. */
export const SIGN_INSET = 0.111;

export function keepsSignBlank({ span, runs }: InkedText): boolean {
  return span.align === 'right' && runs[0].ink.family === 'sans' && runs[0].text.endsWith(' ');
}
