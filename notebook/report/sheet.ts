import { html, nothing, svg, type TemplateResult } from 'lit';
import { unsafeSVG } from 'lit/directives/unsafe-svg.js';
import { type Drawing, type DrawnText, type Paper, type TotalPlace } from '../../layouts/index.ts';

export interface SheetOptions {
  /** A text to mark, in any case. */
  readonly sought?: string;
  readonly explain?: (place: TotalPlace, printed: string) => void;
}

type Ink = DrawnText['runs'][number]['ink'];

const WEIGHTS = { regular: '400', bold: '600', italic: 'italic 400', boldItalic: 'italic 600' };
const FAMILIES = { sans: '"Source Sans 3"', mono: '"Source Code Pro"' };

let ruler: CanvasRenderingContext2D | null | undefined;

function fontOf({ weight, family }: Ink): string {
  return `${WEIGHTS[weight]} 100px ${FAMILIES[family]}`;
}

/** Loads the fonts that some pages are set in. Texts are measured as a sheet is made, so that must wait for this. */
export async function fontsLoaded(drawings: readonly Drawing[]): Promise<void> {
  const fonts = new Set(
    drawings.flatMap(({ texts }) => texts.flatMap(({ runs }) => runs.map(({ ink }) => fontOf(ink)))),
  );
  await Promise.allSettled(
    [...fonts].filter((font) => !document.fonts.check(font)).map((font) => document.fonts.load(font)),
  );
}

/** As in the PDF, text that is wider than its place is condensed, never cut. */
function squeeze({ text, room, runs }: DrawnText): number {
  if (text.length * runs[0].ink.size * 1.1 <= room) return 1;
  ruler ??= document.createElement('canvas').getContext('2d');
  if (!ruler) return 1;
  let width = 0;
  for (const run of runs) {
    ruler.font = fontOf(run.ink);
    width += (ruler.measureText(run.text).width * run.ink.size) / 100;
  }
  return Math.min(1, room / width);
}

function inkStyle({ colour, ground, underline }: Ink): string {
  return `--colour:${colour}${ground ? `;background:${ground}` : ''}${underline ? ';text-decoration:underline' : ''}`;
}

/** The content of each run, with what is sought marked. That may lie across a change of ink. */
function markedRuns({ text, runs }: DrawnText, sought = ''): unknown[] {
  if (!sought) return runs.map((run) => run.text);
  const [lower, found] = [text.toLowerCase(), new Uint8Array(text.length)];
  for (let at = 0; (at = lower.indexOf(sought.toLowerCase(), at)) >= 0; at += sought.length)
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
    return parts;
  });
}

function placed({ x, y, width, height }: Drawing['pictures'][number] | Drawing['boxes'][number]): string {
  return `left:${x}px;top:${y}px;width:${width}px;height:${height}px`;
}

/** Drawn as SVG, since a browser would round the edges of an element to whole pixels before it is scaled. */
function paint(boxes: Drawing['boxes'], { width, height }: Paper): TemplateResult {
  const shapes = boxes.map(
    (box) =>
      svg`<rect x=${box.x} y=${box.y} width=${box.width} height=${box.height} rx=${box.round ? box.width : 0} ry=${box.round ? box.height : 0} style="fill:${box.colour}" />`,
  );
  return html`<svg width=${width} height=${height} aria-hidden="true">${shapes}</svg>`;
}

function picture(drawn: Drawing['pictures'][number], family: Drawing['family']): TemplateResult {
  if ('url' in drawn) return html`<img src=${drawn.url} alt=${drawn.description} style=${placed(drawn)} />`;
  return html`<svg class=${family} role="img" aria-label=${drawn.description} style=${placed(drawn)}>
    ${unsafeSVG(drawn.svg)}
  </svg>`;
}

/** A page in HTML, at one pixel a point. Its parent scales it. */
export function sheet(drawing: Drawing, paper: Paper, { sought, explain }: SheetOptions = {}): TemplateResult {
  const { family, boxes, pictures, texts } = drawing;
  const text = (drawn: DrawnText): TemplateResult => {
    const { x, y, width, height, align, style, total, runs } = drawn;
    const [{ ink }] = runs;
    const factor = squeeze(drawn);
    const edge = {
      left: `left:${x}px`,
      center: `left:${x + width / 2}px;translate:-50%`,
      right: `right:${paper.width - x - width}px`,
    }[align];
    const scale = factor < 1 ? `;scale:${factor} ${Math.min(1, 1.25 * factor)};transform-origin:${align}` : '';
    const isSimple = runs.length === 1;
    const css = `${edge};top:${y}px;font-size:${ink.size}px;line-height:${height}px${scale}${isSimple ? `;${inkStyle(ink)}` : ''}`;
    const look = `ink-${style} ${family}${isSimple ? ` ${ink.weight}` : ''}`;
    const parts = markedRuns(drawn, sought);
    const content = isSimple
      ? parts[0]
      : runs.map((run, i) => html`<span class=${run.ink.weight} style=${inkStyle(run.ink)}>${parts[i]}</span>`);
    if (!total || !explain) return html`<span class=${look} style=${css}>${content}</span>`;
    const show = (): void => explain(total, drawn.text.trim());
    // Blanks count inside a sheet's texts.
    // prettier-ignore
    return html`<button type="button" class=${look} style=${css} title="Show the records behind this" @click=${show}>${content}</button>`;
  };
  return html`${paint(boxes, paper)}${pictures.map((each) => picture(each, family))}${texts.length ? texts.map(text) : nothing}`;
}
