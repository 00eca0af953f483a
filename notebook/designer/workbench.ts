import { counted, type Subscript, type Tree } from '../../core/index.ts';
import { type Outline } from '../../layouts/index.ts';
import { type DraftTransaction, mapping } from '../document/draft.ts';
import { type Edit } from '../document/edits.ts';
import { engine } from '../engine/client.ts';
import { type Session } from '../session/session.ts';
import {
  type Band,
  bandsOf,
  type Box,
  type Item,
  nameOf,
  placingOf,
  selectedIn,
  type Spot,
  type Survey,
  wholeOf,
} from './bands.ts';
import { Lengths } from './lengths.ts';
import { type Bands, refusal, withSelection } from './operations.ts';
import { bandEdits, differs, settled } from './writing.ts';

const USUAL_WIDTH = 80;

/** The engine's values, as the file would have them. */
function asTyped(value: unknown): Tree {
  if (Array.isArray(value)) return value.map(asTyped);
  if (typeof value !== 'object' || !value) return value === undefined ? undefined : `${value as string}`;
  return Object.fromEntries(
    Object.entries(value).map(([key, each]) => [key, key === 'occurrences' ? rangesText(each) : asTyped(each)]),
  );
}

function rangesText(ranges: unknown): string | undefined {
  return (ranges as readonly Subscript[] | undefined)?.map(({ first, last }) => `${first}:${last ?? '*'}`).join();
}

function placingKey(id: string, items: readonly Item[]): string {
  return id + items.map(placingOf).join();
}

export interface Typing extends Spot {
  readonly text: string;
  /** The text that is being changed; missing for a new one. */
  readonly box?: Box;
}

/** What is being dragged: how the bands would be, or the rubber band's corners in the canvas. */
export interface Preview {
  readonly bands: Bands;
  readonly problem?: string;
  readonly frame?: DOMRect;
}

/** The state of one designer. The layout itself is in the notebook's text, and every change goes there at once. */
export class Workbench {
  readonly session: Session;
  readonly index: number;
  readonly redraw: () => void;
  readonly focus: () => void;
  outline?: Outline;
  typing?: Typing;
  preview?: Preview;
  /** What the last step did, or why it was refused. */
  message?: { readonly text: string; readonly refused: boolean };
  private spot: Spot = { band: 'list', line: 1, column: 1 };
  /** Each as its band and its number there. */
  private selection = new Set<string>();
  private readonly placed = new Map<string, Pick<Box, 'column' | 'length'>[]>();
  private surveyed?: unknown;
  private known?: { readonly basis: readonly unknown[]; readonly bands: Bands };

  constructor(session: Session, index: number, redraw: () => void, focus: () => void) {
    [this.session, this.index, this.redraw, this.focus] = [session, index, redraw, focus];
  }

  get transaction(): DraftTransaction {
    return this.session.draft.transactions[this.index];
  }

  get lengths(): Lengths {
    return new Lengths(this.transaction, this.session.fields(this.transaction));
  }

  /** The right margin, where no item may pass it. */
  get lineSize(): number | undefined {
    const { lineSize, tooWide = 'refuse' } = this.transaction.options;
    return tooWide === 'refuse' ? wholeOf(lineSize) : undefined;
  }

  get width(): number {
    return this.lineSize ?? this.outline?.width ?? USUAL_WIDTH;
  }

  get survey(): Survey {
    const { lengths, width, placed } = this;
    const standard = this.outline?.elements.filter(({ designed, lines }) => !designed && lines) ?? [];
    return {
      standard: Object.fromEntries(
        standard.map(({ path, items, lines }) => [path.join('.'), { lines, items: items.map(asTyped).map(mapping) }]),
      ),
      placed: (id, items) => placed.get(placingKey(id, items)),
      lengthOf: (item, column) => (item.rule === undefined ? lengths.of(item) : Math.max(1, width + 1 - column)),
    };
  }

  get bands(): Bands {
    const basis = [this.transaction, this.outline, this.selection];
    if (!this.known?.basis.every((each, i) => each === basis[i])) {
      const bands = bandsOf(this.transaction, this.survey);
      this.known = { basis, bands: withSelection(bands, (_, { id }, i) => this.selection.has(`${id} ${i}`)) };
    }
    return this.known.bands;
  }

  get selected(): Box[] {
    return selectedIn(this.bands);
  }

  /** The band that has the caret. */
  get band(): Band | undefined {
    return this.bands.find(({ id }) => id === this.spot.band) ?? this.bands.at(0);
  }

  /** Where typing, pasting and the line commands act. */
  get caret(): Spot {
    const { band, spot } = this;
    return { ...spot, band: band?.id ?? spot.band, line: Math.max(1, Math.min(spot.line, band?.lines ?? 1)) };
  }

  /** Asks the engine for the elements, once it has run the notebook as it is now. */
  async followReport(): Promise<void> {
    const { session, index } = this;
    const outcome = session.runner.outcomes[index];
    if (session.runner.pending.has(index) || !outcome || outcome === this.surveyed) return;
    this.surveyed = outcome;
    const { content } = session;
    const outline = await engine()
      .outline(index)
      .catch(() => undefined);
    if (!outline || content !== session.content) return;
    this.placed.clear();
    for (const { id, designed, boxes } of this.bands) {
      const own = outline.elements.find(({ path }) => path.join('.') === id);
      const places = own?.items.map(({ column, length }) => ({ column, length }));
      if (designed && places?.length === boxes.length)
        this.placed.set(
          placingKey(
            id,
            boxes.map(({ item }) => item),
          ),
          places,
        );
    }
    this.outline = outline;
    this.redraw();
  }

  say(text: string, refused = false): void {
    this.message = { text, refused };
    this.redraw();
  }

  /** Takes the selection that these bands show. The caret goes to it, or to `spot`. */
  select(bands: Bands, spot?: Spot): void {
    const chosen = bands.flatMap(({ id, boxes }) => boxes.flatMap((box, i) => (box.selected ? { id, i, box } : [])));
    const first = chosen.at(0);
    this.selection = new Set(chosen.map(({ id, i }) => `${id} ${i}`));
    this.spot = spot ?? (first ? { band: first.id, line: first.box.line, column: first.box.column } : this.spot);
    this.message = undefined;
    this.redraw();
  }

  goTo(spot: Spot): void {
    this.select([], spot);
  }

  /** Where the caret or the selection is, in words. */
  get position(): string {
    const { selected, caret, band } = this;
    const place = `${band?.label}, line ${caret.line}, column ${caret.column}`;
    if (selected.length !== 1) return selected.length ? `${counted(selected.length, 'item')} selected` : place;
    return `${place}: ${nameOf(selected[0])}, ${selected[0].length} long`;
  }

  refusal(after: Bands): string | undefined {
    return refusal(this.bands, after, this.lineSize);
  }

  /** Takes on the selection of `after`, and gives the edits that write it. Undefined, with the reason shown, if it is refused. */
  editsFor(after: Bands, spot?: Spot): Edit[] | undefined {
    const problem = this.refusal(after);
    if (problem) return void this.say(problem, true);
    const old = new Map(this.bands.map((band) => [band.id, band]));
    const touched = after.filter((band) => differs(old.get(band.id), band));
    const { transaction, survey } = this;
    const written = after.map((band) =>
      touched.includes(band) ? settled(transaction, old.get(band.id), band, survey) : band,
    );
    this.select(written, spot);
    return written.flatMap((band, i) =>
      touched.includes(after[i]) ? bandEdits(transaction, old.get(band.id), band) : [],
    );
  }

  /** `label` finishes the sentence "Undo …". Returns whether the change was taken. */
  apply(label: string, after: Bands, { typing, spot }: { typing?: string; spot?: Spot } = {}): boolean {
    const edits = this.editsFor(after, spot);
    if (edits) this.session.edit(label, edits, { typing: typing && `layout ${this.index} ${typing}` });
    return edits !== undefined;
  }
}
