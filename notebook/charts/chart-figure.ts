import { html, nothing, type PropertyValues, svg, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { unsafeSVG } from 'lit/directives/unsafe-svg.js';
import { chartMarkup, type ChartView, type Spot } from '../../layouts/index.ts';
import { properties, View } from '../controls/view.ts';

type Drawn = NonNullable<ChartView['drawn']>;

/** How far outside a bar or a point the pointer still means it. */
const REACH = 40;

function distance({ x, y, width, height }: Spot, point: DOMPoint): number {
  return Math.hypot(Math.max(0, x - point.x, point.x - x - width), Math.max(0, y - point.y, point.y - y - height));
}

/** A chart whose values show under the pointer, and one by one with the arrow keys. */
export class ChartFigure extends View {
  static override properties = properties('drawn', 'dummy', 'spot');
  declare drawn: Drawn;
  declare dummy?: boolean;
  declare private spot?: Spot;

  protected override willUpdate(changed: PropertyValues): void {
    const { spot } = this;
    if (changed.has('drawn'))
      this.spot = this.drawn.spots.find(
        ({ series, category }) => series === spot?.series && category === spot.category,
      );
  }

  private pointed(event: PointerEvent): void {
    const toDrawing = this.querySelector('svg')?.getScreenCTM()?.inverse();
    const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(toDrawing);
    const nearest = this.drawn.spots.reduce((best, spot) =>
      distance(spot, point) < distance(best, point) ? spot : best,
    );
    this.spot = distance(nearest, point) <= REACH ? nearest : undefined;
  }

  /** Left and right follow a series, and up and down go through every value. */
  private pressed(event: KeyboardEvent): void {
    const { spots } = this.drawn;
    const own = spots.filter(({ series }) => series === (this.spot ?? spots[0]).series);
    const all = spots.toSorted((a, b) => a.category - b.category || a.series - b.series);
    const step = (among: readonly Spot[], by: number): Spot =>
      this.spot ? (among[among.indexOf(this.spot) + by] ?? this.spot) : among[0];
    const moves: Readonly<Record<string, (() => Spot | undefined) | undefined>> = {
      ArrowLeft: () => step(own, -1),
      ArrowRight: () => step(own, 1),
      ArrowUp: () => step(all, -1),
      ArrowDown: () => step(all, 1),
      Home: () => own.at(0),
      End: () => own.at(-1),
      Escape: () => undefined,
    };
    const move = event.altKey || event.ctrlKey || event.metaKey ? undefined : moves[event.key];
    if (!move) return;
    event.preventDefault();
    this.spot = move();
  }

  private value({ x, y, width, series, category }: Spot): TemplateResult {
    const { drawn } = this;
    const [across, down] = [(100 * (x + width / 2)) / drawn.width, (100 * y) / drawn.height];
    const name = drawn.series.length > 1 ? `, ${drawn.series[series]}` : '';
    return html`<span class="chart-value" style="left:${across}%;top:${down}%;translate:${-across}% calc(-100% - 8px)"
      >${drawn.categories[category]}${name}: <b>${drawn.figures[series][category]}</b></span
    >`;
  }

  protected override render(): TemplateResult {
    const { drawn, spot } = this;
    const margin = spot && (spot.width || spot.height ? 1.5 : 6);
    const leave = (): void => void (this.spot = undefined);
    return html`<p class="chart-title">
        ${drawn.title} ${this.dummy ? html`<span class="badge">TEST: dummy data</span>` : nothing}
      </p>
      ${drawn.notes.length ? html`<small>${drawn.notes.join(' ')}</small>` : nothing}
      <div
        class="chart-drawing"
        role="application"
        aria-roledescription="chart"
        aria-label="${drawn.description} The arrow keys read its values."
        tabindex="0"
        @pointermove=${(event: PointerEvent) => this.pointed(event)}
        @pointerdown=${(event: PointerEvent) => this.pointed(event)}
        @pointerleave=${leave}
        @focus=${() => (this.spot ??= drawn.spots[0])}
        @blur=${leave}
        @keydown=${(event: KeyboardEvent) => this.pressed(event)}
      >
        <svg viewBox="0 0 ${drawn.width} ${drawn.height}" aria-hidden="true">
          ${guard([drawn], () => unsafeSVG(chartMarkup(drawn.marks)))}
          ${spot && margin ? svg`<rect class="chart-spot" x=${spot.x - margin} y=${spot.y - margin} width=${spot.width + 2 * margin} height=${spot.height + 2 * margin} rx=${margin}></rect>` : nothing}
        </svg>
        <div role="status">${spot ? this.value(spot) : nothing}</div>
      </div>`;
  }
}

customElements.define('ff-chart', ChartFigure);
