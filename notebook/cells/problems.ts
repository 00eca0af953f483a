import { html, nothing, type TemplateResult } from 'lit';
import { type Diagnostic } from '../../core/index.ts';
import { icon } from '../controls/icons.ts';
import { fixOf } from '../document/additions.ts';
import { type Session } from '../session/session.ts';
import { driftLine } from './drift-line.ts';

/** What applies a diagnostic's fix, if it has one. Its place is looked up again, since typing may have moved it. */
export function mender(session: Session, diagnostic: Diagnostic): (() => void) | undefined {
  const { runner } = session;
  const mend = async (): Promise<void> => {
    await runner.settled();
    const same = runner.diagnosticsAt(diagnostic.path ?? []).filter(({ message }) => message === diagnostic.message);
    const now = same.find(({ span }) => span?.from === diagnostic.span?.from) ?? same.at(0);
    const edit = now && fixOf(session.draft, now);
    if (edit) session.edit(`the fix ${now.fix}`, [edit]);
  };
  return fixOf(session.draft, diagnostic) && (() => void mend());
}

export function problemLine({ severity, message, file, line }: Diagnostic, action?: unknown): TemplateResult {
  const where = file && file !== 'notebook' ? `${file}${line ? `, line ${line}` : ''}: ` : '';
  return html`<li class=${severity}>
    ${icon(severity === 'error' ? 'circle-alert' : 'triangle-alert')}<span
      ><span class="hidden">${severity}: </span>${where}${message}</span
    >${action}
  </li>`;
}

export function problemList(
  session: Session,
  diagnostics: readonly Diagnostic[],
  more?: (diagnostic: Diagnostic) => unknown,
): TemplateResult | typeof nothing {
  const line = (diagnostic: Diagnostic): TemplateResult => {
    if (diagnostic.drift) return driftLine(session, diagnostic.drift);
    // That one has several ways out, which its cell offers.
    const mend = diagnostic.code === 'too-wide' ? undefined : mender(session, diagnostic);
    return problemLine(diagnostic, [
      mend && html`<button type="button" class="small" @click=${mend}>Use ${diagnostic.fix}</button>`,
      more?.(diagnostic),
    ]);
  };
  return diagnostics.length
    ? html`<ul class="problems">
        ${diagnostics.map(line)}
      </ul>`
    : nothing;
}
