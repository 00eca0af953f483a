// What stands over a report that lacks its data or a logo, or that is only a test.
import { html, nothing, type TemplateResult } from 'lit';
import { icon } from '../controls/icons.ts';
import { attempt, pickFiles } from '../controls/local-files.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { giveLogo, missingLogos } from '../session/logos.ts';
import { type Session } from '../session/session.ts';

export function testSwitch({ testing }: Session, transaction: DraftTransaction): TemplateResult {
  const on = testing.has(transaction);
  return html`<button
    type="button"
    class="small test-switch"
    aria-pressed=${on}
    title="Show the report on dummy data"
    @click=${() => testing.set(transaction, !on)}
  >
    Test
  </button>`;
}

/** Says that a report is a test, or offers one. It is one button both ways, so that it keeps the focus. */
export function testNotice({ testing }: Session, transaction: DraftTransaction): unknown {
  const [on, offer] = [testing.has(transaction), testing.offer(transaction)];
  if (!on && !offer) return nothing;
  const text = on ? html`<b>TEST: dummy data.</b> The values are made up, and nothing is selected out.` : offer;
  return html`<ul class="problems test-notice" aria-label="Test">
    <li class=${on ? 'warning' : 'offer'}>
      ${icon(on ? 'triangle-alert' : 'info')}<span>${text}</span>
      <button type="button" class="small" @click=${() => testing.set(transaction, !on)}>
        ${on ? 'End the test' : 'Test on dummy data'}
      </button>
    </li>
  </ul>`;
}

export function logoNotice(session: Session, transaction: DraftTransaction): unknown {
  const choose = (path: string): Promise<void> =>
    attempt('take that picture', async () => {
      const file = (await pickFiles(false)).at(0);
      if (file) await giveLogo(session, path, file);
    });
  const lines = missingLogos(session, transaction).map(
    (path) =>
      html`<li class="warning">
        ${icon('triangle-alert')}<span>This browser does not have the logo ${path}.</span>
        <button type="button" class="small" @click=${() => choose(path)}>Choose its picture…</button>
      </li>`,
  );
  return lines.length
    ? html`<ul class="problems test-notice" aria-label="Missing logos">
        ${lines}
      </ul>`
    : nothing;
}
