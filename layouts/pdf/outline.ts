import { counted, type Diagnostic, grouped, type Path, warning } from '../../core/index.ts';
import { type Bookmark } from '../pages/page.ts';
import { type PdfDocument, type Reference, textString } from './document.ts';

/** More make a viewer slow to open the file, and help no reader. */
export const MOST_BOOKMARKS = 20_000;

/** Which groups get a bookmark: those less deep than `depths`, and of those one in every `stride`. */
export interface OutlinePlan {
  readonly depths: number;
  readonly stride: number;
  readonly warnings: readonly Diagnostic[];
}

/** `counts` has the groups to be named at each depth. Inner levels give way first. */
export function planOutline(counts: readonly number[], levels: number, path: Path): OutlinePlan {
  const wanted = [...counts.keys()].filter((depth) => counts[depth]).slice(0, levels);
  let total = 0;
  const kept = wanted.filter((depth, i) => (total += counts[depth]) <= MOST_BOOKMARKS || !i);
  const stride = Math.ceil((counts[wanted[0]] ?? 1) / MOST_BOOKMARKS);
  const plan = { depths: (kept.at(-1) ?? -1) + 1, stride, warnings: [] };
  if (total <= MOST_BOOKMARKS) return plan;
  const outcome =
    stride > 1
      ? `one in every ${stride} groups of the outermost control break has one. Set pdf.bookmarks to false for none`
      : `it has them for the outermost ${counted(kept.length, 'control break')} only. Set pdf.bookmarkLevels to ${kept.length} to accept that`;
  const message = `The report has ${grouped(total)} groups, but a PDF gets at most ${grouped(MOST_BOOKMARKS)} bookmarks, so ${outcome}.`;
  return { ...plan, warnings: [warning('bookmark-limit', message, { path })] };
}

interface Entry {
  readonly object: Reference;
  readonly depth: number;
  readonly links: string;
  children: number;
  first?: number;
  last?: Entry;
}

/** Writes each bookmark as soon as the next one beside it is known, so it keeps only one for each depth. */
export class Outline {
  private readonly pdf: PdfDocument;
  private readonly plan: OutlinePlan;
  private root: Entry | undefined;
  private seen = 0;

  constructor(pdf: PdfDocument, plan: OutlinePlan) {
    this.pdf = pdf;
    this.plan = plan;
  }

  /** `top` is measured up from the page's foot. */
  add({ depth, label }: Bookmark, page: number, top: number): void {
    const { pdf, plan } = this;
    if (depth >= plan.depths || this.seen++ % plan.stride) return;
    let parent = (this.root ??= { object: pdf.object(), depth: -1, links: '/Type /Outlines', children: 0 });
    while (parent.last && parent.last.depth < depth) parent = parent.last;
    const [object, before] = [pdf.object(), parent.last];
    if (before) this.write(before, ` /Next ${object.id} 0 R`);
    const own = `/Title ${textString(label)} /Dest [${page} 0 R /XYZ null ${top.toFixed(2)} null]`;
    const links = `${own} /Parent ${parent.object.id} 0 R${before ? ` /Prev ${before.object.id} 0 R` : ''}`;
    parent.first ??= object.id;
    parent.last = { object, depth, links, children: 0 };
    parent.children++;
  }

  private write({ object, depth, links, children, first, last }: Entry, next = ''): void {
    if (last) this.write(last);
    // A negative count shows an entry closed.
    const inner = last && ` /First ${first} 0 R /Last ${last.object.id} 0 R /Count ${depth < 0 ? '' : '-'}${children}`;
    this.pdf.complete(object, `<< ${links}${next}${inner ?? ''} >>`);
  }

  end(): void {
    if (!this.root) return;
    this.write(this.root);
    Object.assign(this.pdf.catalog, { Outlines: this.root.object, PageMode: 'UseOutlines' });
  }
}
