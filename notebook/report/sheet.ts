import { html, nothing, type TemplateResult } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { type Drawing, type DrawnText, type Paper, type TotalPlace } from '../../layouts/index.ts';

export interface SheetOptions {
  /** A text to mark, in any case. */
  readonly sought?: string;
  readonly explain?: (place: TotalPlace, printed: string) => void;
}

const FONTS = { regular: '400', bold: '600', italic: 'italic 400', boldItalic: 'italic 600' };

let ruler: CanvasRenderingContext2D | null | undefined;

/** As in the PDF, text that is wider than its place is condensed, never cut. */
function squeeze({ text, size, bold, room, runs = [{ text, weight: bold ? 'bold' : 'regular' }] }: DrawnText): number {
  if (text.length * size * 1.1 <= room) return 1;
  ruler ??= document.createElement('canvas').getContext('2d');
  if (!ruler) return 1;
  let width = 0;
  for (const run of runs) {
    ruler.font = `${FONTS[run.weight]} 100px "Source Sans 3"`;
    width += ruler.measureText(run.text).width;
  }
  return Math.min(1, room / ((width * size) / 100));
}

function marked(text: string, sought = ''): unknown {
  const at = sought ? text.toLowerCase().indexOf(sought.toLowerCase()) : -1;
  if (at < 0) return text;
  return html`${text.slice(0, at)}<mark>${text.slice(at, at + sought.length)}</mark>${marked(text.slice(at + sought.length), sought)}`;
}

/** What is sought may lie across a change of weight. */
function markedRuns({ text, runs = [] }: DrawnText, sought = ''): unknown {
  const [lower, found] = [text.toLowerCase(), new Uint8Array(text.length)];
  for (let at = 0; sought && (at = lower.indexOf(sought.toLowerCase(), at)) >= 0; at += sought.length)
    found.fill(1, at, at + sought.length);
  let end = 0;
  return runs.map((run) => {
    const parts: unknown[] = [];
    let from = end;
    for (end += run.text.length; from < end;) {
      const change = found.indexOf(1 - found[from], from);
      const part = text.slice(from, change < 0 ? end : Math.min(change, end));
      parts.push(found[from] ? html`<mark>${part}</mark>` : part);
      from += part.length;
    }
    return html`<span class=${run.weight}>${parts}</span>`;
  });
}

/** A page in HTML, at one pixel a point. Its parent scales it. */
export function sheet({ boxes, texts }: Drawing, paper: Paper, { sought, explain }: SheetOptions = {}): TemplateResult {
  const text = (drawn: DrawnText): TemplateResult => {
    const { x, y, width, height, size, align, style, total } = drawn;
    const factor = squeeze(drawn);
    const edge = {
      left: `left:${x}px`,
      center: `left:${x + width / 2}px;translate:-50%`,
      right: `right:${paper.width - x - width}px`,
    }[align];
    const css = `${edge};top:${y}px;font-size:${size}px;line-height:${height}px${factor < 1 ? `;scale:${factor} 1;transform-origin:${align}` : ''}`;
    const look = `ink-${style}${drawn.bold ? ' bold' : ''}`;
    const content = drawn.runs ? markedRuns(drawn, sought) : marked(drawn.text, sought);
    if (!total || !explain) return html`<span class=${look} style=${css}>${content}</span>`;
    const show = (): void => explain(total, drawn.text.trim());
    // Blanks count inside a sheet's texts.
    // prettier-ignore
    return html`<button type="button" class=${look} style=${css} title="Show the records behind this" @click=${show}>${content}</button>`;
  };
  const box = ({ x, y, width, height, style }: Drawing['boxes'][0]): TemplateResult =>
    html`<i
      class="paint-${style}"
      style=${styleMap({ left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` })}
    ></i>`;
  return html`${boxes.map(box)}${texts.length ? texts.map(text) : nothing}`;
}
