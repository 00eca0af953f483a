import { html, nothing } from 'lit';

/** The way through a list that the server gives in parts, each of which says where the next begins. */
export class Pager<Start> {
  private starts: Start[] = [];
  private readonly turned: () => unknown;

  constructor(turned: () => unknown) {
    this.turned = turned;
  }

  get start(): Start | undefined {
    return this.starts.at(-1);
  }

  turnTo(starts: Start[] = []): void {
    this.starts = starts;
    this.turned();
  }

  buttons(next: Start | undefined, back = 'Newer', on = 'Older'): unknown {
    const { starts } = this;
    if (!starts.length && next === undefined) return nothing;
    const goOn = (): unknown => next !== undefined && next !== this.start && this.turnTo([...starts, next]);
    return html`<div class="buttons">
      <button type="button" ?disabled=${!starts.length} @click=${() => this.turnTo(starts.slice(0, -1))}>
        ${back}
      </button>
      <button type="button" ?disabled=${next === undefined} @click=${goOn}>${on}</button>
    </div>`;
  }
}
