import { html, nothing, type ReactiveControllerHost, type TemplateResult } from 'lit';
import { type Diagnostic } from '../../../core/index.ts';
import { type Drawing, type Paper } from '../../../layouts/index.ts';
import { type Problem } from '../../editors/code-editor.ts';
import { spanIn } from '../../editors/span-in.ts';
import { fontsLoaded, sheet } from '../../report/sheet.ts';
import { api, diagnosticsOf } from '../../team/api.ts';
import { diagnosticList } from '../../team/loaded.ts';
import { type SiteDraft } from './site-draft.ts';

const TYPING_MS = 300;

interface Printed {
  readonly paper: Paper;
  readonly drawing: Drawing;
  readonly warnings: readonly Diagnostic[];
}

/** A sample report as the server prints it with a draft. The last good page stands while the draft has faults. */
export class SitePreview {
  private readonly host: ReactiveControllerHost;
  private wanted?: SiteDraft;
  private checked?: {
    readonly draft: SiteDraft;
    readonly diagnostics: readonly Diagnostic[];
    readonly failed: boolean;
  };
  private printed?: Printed;
  private typing?: ReturnType<typeof setTimeout>;

  constructor(host: ReactiveControllerHost) {
    this.host = host;
  }

  follow(draft: SiteDraft): void {
    if (draft.text === this.wanted?.text && draft.logos === this.wanted.logos) return;
    clearTimeout(this.typing);
    this.typing = setTimeout(() => void this.print(draft), this.wanted ? TYPING_MS : 0);
    this.wanted = draft;
  }

  private async print(draft: SiteDraft): Promise<void> {
    let printed: Printed | undefined;
    let diagnostics: readonly Diagnostic[];
    try {
      printed = await api.post<Printed>('site/preview', draft);
      diagnostics = printed.warnings;
      await fontsLoaded([printed.drawing]);
    } catch (thrown) {
      diagnostics = diagnosticsOf(thrown);
    }
    if (draft !== this.wanted) return;
    this.printed = printed ?? this.printed;
    this.checked = { draft, diagnostics, failed: !printed };
    this.host.requestUpdate();
  }

  /** Undefined while the latest draft has not been checked. */
  get marks(): Problem[] | undefined {
    const { checked } = this;
    if (!checked || checked.draft !== this.wanted) return undefined;
    return checked.diagnostics.flatMap((each) => {
      const span = spanIn('site', checked.draft.text, each);
      return span ? [{ ...each, span }] : [];
    });
  }

  problems(): unknown {
    // A line of the sample would mean nothing here.
    return diagnosticList(
      (this.checked?.diagnostics ?? []).map((each) => (each.file === 'site' ? each : { ...each, line: undefined })),
    );
  }

  page(): TemplateResult | typeof nothing {
    if (!this.printed) return nothing;
    const { paper, drawing } = this.printed;
    return html`<div
      class="site-preview ${this.checked?.failed ? 'stale' : ''}"
      role="group"
      aria-label="A sample report"
      aria-busy=${this.checked?.draft !== this.wanted}
    >
      <svg viewBox="0 0 ${paper.width} ${paper.height}">
        <foreignObject width=${paper.width} height=${paper.height}>
          <div class="sheet" style="width:${paper.width}px;height:${paper.height}px">${sheet(drawing, paper)}</div>
        </foreignObject>
      </svg>
    </div>`;
  }
}
