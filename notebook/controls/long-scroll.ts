import { type ReactiveController, type ReactiveControllerHost } from 'lit';

/** Browsers cannot lay out a taller element reliably, and a million rows are taller. */
const TALLEST = 8_000_000;

/** Scrolls through any number of equally tall items, of which only those in view exist. */
export class LongScroll implements ReactiveController {
  count = 0;
  itemHeight = 1;
  /** What a sticky header takes from the view. */
  inset = 0;
  width = 0;
  left = 0;
  private height = 0;
  private top = 0;
  private element?: HTMLElement;
  private readonly host: ReactiveControllerHost;
  private readonly observer = new ResizeObserver(() => this.measure());

  constructor(host: ReactiveControllerHost) {
    (this.host = host).addController(this);
  }

  /** For the scrolling element's `ref`. */
  readonly attach = (element?: Element): void => {
    this.observer.disconnect();
    this.element = element as HTMLElement | undefined;
    if (element) this.observer.observe(element);
  };

  /** For its `scroll` event. */
  readonly measure = (): void => {
    const { clientWidth = 0, clientHeight = 0, scrollTop = 0, scrollLeft = 0 } = this.element ?? {};
    [this.width, this.height, this.top, this.left] = [clientWidth, clientHeight, scrollTop, scrollLeft];
    this.host.requestUpdate();
  };

  hostDisconnected(): void {
    this.observer.disconnect();
  }

  get spacerHeight(): number {
    return Math.min(TALLEST, this.count * this.itemHeight);
  }

  /** How much further the items move than the scroll bar does. */
  private get gearing(): number {
    const [whole, view] = [this.count * this.itemHeight, this.height - this.inset];
    return whole > TALLEST ? (whole - view) / (TALLEST - view) : 1;
  }

  /** The item at a share of the view's height, from the top. */
  itemAt(share: number): number {
    const index = Math.floor((this.top * this.gearing + share * (this.height - this.inset)) / this.itemHeight);
    return Math.max(0, Math.min(this.count - 1, index));
  }

  get atEnd(): boolean {
    return this.top > 0 && this.top + this.height - this.inset >= this.spacerHeight - 1;
  }

  /** The items in view, and some on each side. */
  visible(spare: number): number[] {
    const [first, last] = [Math.max(0, this.itemAt(0) - spare), Math.min(this.count - 1, this.itemAt(1) + spare)];
    return Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i);
  }

  /** Where an item goes in the spacer. */
  topOf(index: number): number {
    return Math.round(index * this.itemHeight - this.top * (this.gearing - 1));
  }

  /** `position` is an item, with a fraction for a place within it. */
  scrollTo(position: number): void {
    this.element?.scrollTo({ top: Math.ceil((position * this.itemHeight) / this.gearing) });
    this.measure();
  }
}
