import { html, type TemplateResult } from 'lit';
import { listed } from '../../core/index.ts';
import { openDialog } from '../controls/dialog.ts';
import { attempt } from '../controls/local-files.ts';
import { toast } from '../controls/toast.ts';
import { baseName } from '../document/additions.ts';
import { type Session } from '../session/session.ts';
import { type Content, type Version } from '../store/database.ts';
import { isSame, keepVersion, versionsOf } from '../store/notebooks.ts';
import { when } from './when.ts';

/** A version's text, with the lines marked that the notebook no longer has. */
function preview({ text }: Version, current: string): TemplateResult {
  const now = new Set(current.split('\n'));
  const lines = text
    .split('\n')
    .slice(0, 2000)
    .map((line) => (now.has(line) ? `${line}\n` : html`<mark>${line}</mark>${'\n'}`));
  return html`<pre tabindex="0" role="group" aria-label="Text of the version">${lines}</pre>`;
}

function differences({ data }: Version, current: Content): string {
  const others = Object.keys(data).filter((path) => data[path] !== current.data[path]);
  const also = others.length ? ` This version has other data for ${listed(others.map(baseName), 'and')}.` : '';
  return `Marked lines differ from the notebook as it is now.${also}`;
}

export function showVersions(session: Session): Promise<void> {
  return attempt('list the versions', async () => {
    const versions = (await versionsOf(session.id)).filter((version) => !isSame(version, session.content));
    let chosen = versions[0];
    openDialog({
      title: 'Earlier versions',
      size: versions.length ? 'wide' : undefined,
      body: ({ close, redraw }) => {
        if (!versions.length)
          return html`<p>
            There is no other version yet. One is kept every few minutes while you edit, and whenever you press Ctrl+S.
          </p>`;
        const restore = (): Promise<void> =>
          attempt('restore it', async () => {
            await keepVersion(session.id, session.content, 'Before a restore');
            session.replace('restoring a version', { text: chosen.text, data: chosen.data });
            close();
            toast(`Restored the version of ${when(chosen.savedAt)}. What you had is now a version too.`);
          });
        const item = (version: Version): TemplateResult =>
          html`<li>
            <button
              type="button"
              class="quiet"
              aria-pressed=${version === chosen}
              @click=${() => ((chosen = version), redraw())}
            >
              ${when(version.savedAt, 'medium')}<small>${version.reason}</small>
            </button>
          </li>`;
        return html`<div class="versions">
            <ul>
              ${versions.map(item)}
            </ul>
            ${preview(chosen, session.content.text)}
          </div>
          <div class="buttons">
            <span class="explanation">${differences(chosen, session.content)}</span
            ><button type="button" class="primary" @click=${restore}>Restore this version</button>
          </div>`;
      },
    });
  });
}
