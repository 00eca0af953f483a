import { LitElement, type PropertyDeclarations, type PropertyValues } from 'lit';
import type { Session } from '../session/session.ts';

/** An element without a shadow root, so that one style sheet, labels and focus work across the page. */
export class View extends LitElement {
  protected override createRenderRoot(): HTMLElement {
    return this;
  }
}

/** Reactive properties that are set from a template, never from attributes. */
export function properties(...names: string[]): PropertyDeclarations {
  return Object.fromEntries(names.map((name) => [name, { attribute: false }]));
}

/** Draws itself again whenever its session changes. */
export class SessionView extends View {
  static override properties = properties('session');
  declare session: Session;
  private unsubscribe?: () => void;

  override connectedCallback(): void {
    super.connectedCallback();
    this.requestUpdate();
  }

  protected override update(changed: PropertyValues): void {
    if (this.isConnected && (changed.has('session') || !this.unsubscribe)) {
      this.unsubscribe?.();
      this.unsubscribe = this.session.subscribe(() => this.requestUpdate());
    }
    super.update(changed);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.unsubscribe?.();
    this.unsubscribe = undefined;
  }
}
