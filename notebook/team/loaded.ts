import { html, nothing, type ReactiveControllerHost, type TemplateResult } from 'lit';
import { type Diagnostic } from '../../core/index.ts';
import { icon } from '../controls/icons.ts';
import { diagnosticsOf } from './api.ts';

export function diagnosticList(diagnostics: readonly Diagnostic[], after?: unknown): unknown {
  if (!diagnostics.length) return nothing;
  const line = ({ severity, message, line }: Diagnostic, index: number): TemplateResult =>
    html`<li class=${severity}>
      ${icon(severity === 'error' ? 'circle-alert' : 'triangle-alert')}
      <span>${line ? `Line ${line}: ` : ''}${message}</span>${index ? nothing : after}
    </li>`;
  return html`<div class="failure" role="alert">
    <ul class="problems">
      ${diagnostics.map(line)}
    </ul>
  </div>`;
}

/** All that is known of why something failed; nothing if `thrown` is undefined. */
export function failure(thrown: unknown, retry?: () => unknown): unknown {
  if (thrown === undefined) return nothing;
  const again = retry && html`<button type="button" class="small" @click=${() => retry()}>Try again</button>`;
  return diagnosticList(diagnosticsOf(thrown), again);
}

/** What a view has asked the server for. Only the latest question counts, and the last answer stands meanwhile. */
export class Loaded<T> {
  value?: T;
  error?: unknown;
  isLoading = false;
  private readonly host: Pick<ReactiveControllerHost, 'requestUpdate'>;
  private readonly load: () => Promise<T>;
  private turn = 0;

  /** The first `show` starts the loading. In a dialog, the host is `{ requestUpdate: () => dialog.redraw() }`. */
  constructor(host: Pick<ReactiveControllerHost, 'requestUpdate'>, load: () => Promise<T>) {
    this.host = host;
    this.load = load;
  }

  readonly reload = async (): Promise<void> => {
    const turn = ++this.turn;
    this.isLoading = true;
    const outcome = await this.load().then(
      (value) => ({ value, error: undefined }),
      (error: unknown) => ({ value: undefined, error }),
    );
    if (turn !== this.turn) return;
    Object.assign(this, outcome, { isLoading: false });
    this.host.requestUpdate();
  };

  show(draw: (value: T) => unknown): unknown {
    if (!this.turn) void this.reload();
    if (this.error !== undefined) return failure(this.error, this.reload);
    return this.value === undefined ? html`<p class="waiting late">${icon('loader')}Loading…</p>` : draw(this.value);
  }
}
