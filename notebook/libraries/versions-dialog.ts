import { html, nothing, type TemplateResult } from 'lit';
import { type Dialog, openDialog } from '../controls/dialog.ts';
import { select } from '../controls/form.ts';
import { attempt } from '../controls/local-files.ts';
import { toast } from '../controls/toast.ts';
import { when } from '../pages/when.ts';
import { type Content } from '../store/database.ts';
import { api, withQuery } from '../team/api.ts';
import { formDialog } from '../team/form-dialog.ts';
import { Loaded } from '../team/loaded.ts';
import { routeOf, runPageOf } from './addresses.ts';
import { makeCopy } from './copy-dialog.ts';
import { difference, type Side } from './difference.ts';
import { type Address, type Entry, type Fetched, type Saved, type SavedVersion } from './shapes.ts';
import { originOf } from './working-copy.ts';

interface Item {
  readonly which: number | 'draft';
  readonly label: string;
  readonly about: string;
  readonly comment?: string | null;
}

const NOTHING: Side = { label: 'Nothing', content: { text: '', data: {} } };

function itemsOf({ draft }: Entry, versions: readonly SavedVersion[]): Item[] {
  const about = (user: string, at: string): string => `${user}, ${when(Date.parse(at))}`;
  const saved = versions.map(({ version, savedBy, savedAt, comment }) => {
    return { which: version, label: `Version ${version}`, about: about(savedBy, savedAt), comment };
  });
  return draft ? [{ which: 'draft', label: 'Draft', about: about(draft.keptBy, draft.keptAt) }, ...saved] : saved;
}

function restore(entry: Entry, version: number, hasEdits: boolean): Promise<boolean> {
  return formDialog({
    title: `Restore version ${version}?`,
    submit: 'Restore',
    body: () =>
      html`<p>
        It is saved again as version ${(entry.version ?? 0) + 1}, and every other version stays.
        ${entry.draft ? html`<b>The draft of ${entry.draft.keptBy} is discarded.</b>` : nothing}
        ${hasEdits ? "Your changes that are not in the library go to this browser's bin." : nothing}
      </p>`,
    act: async () => {
      const [body, headers] = [{ discardDraft: entry.draft !== null }, { 'If-Match': entry.etag }];
      const saved = await api.post<Saved>(`${routeOf(entry)}/versions/${version}/restore`, body, { headers });
      toast(`Restored version ${version} as version ${saved.version}.`);
    },
  });
}

async function show(address: Address, restored: () => unknown, edited?: Content): Promise<void> {
  const route = routeOf(address);
  const [entry, versions] = await Promise.all([
    api.get<Entry>(`${route}/info`),
    api.get<SavedVersion[]>(`${route}/versions`),
  ]);
  const items = itemsOf(entry, versions);
  // What the chosen one is compared with: an item's label, or by default the one before it.
  let [chosen, other] = [items[0], ''];
  const sideOf = async (item?: Item): Promise<Side> => {
    if (!item) return NOTHING;
    const fetched = await api.get<Fetched>(route, { query: { version: item.which } });
    return { label: item.label, content: originOf(fetched).base };
  };
  const sides = new Loaded({ requestUpdate: () => dialog.redraw() }, async () => {
    const at = items.indexOf(chosen);
    if (edited && other === 'edits') return [await sideOf(chosen), { label: 'Your changes', content: edited }];
    const compared = other ? items.findIndex(({ label }) => label === other) : at + 1;
    return Promise.all([sideOf(items[Math.max(at, compared)]), sideOf(items[Math.min(at, compared)])]);
  });
  const body = ({ close, redraw }: Dialog): TemplateResult => {
    const { which } = chosen;
    const item = (each: Item): TemplateResult =>
      html`<li>
        <button
          type="button"
          class="quiet"
          aria-pressed=${each === chosen}
          @click=${() => ((chosen = each), redraw(), sides.reload())}
        >
          <b>${each.label}</b><small>${each.about}</small>${each.comment ? html`<span>${each.comment}</span>` : nothing}
        </button>
      </li>`;
    const choices = [
      ['', 'Compare with the one before'] as const,
      ...(edited ? [['edits', 'Compare with your changes'] as const] : []),
      ...items.map(({ label }) => [label, `Compare with ${label.toLowerCase()}`] as const),
    ];
    const restoring = async (version: number): Promise<void> => {
      if (!(await restore(entry, version, edited !== undefined))) return;
      close();
      await attempt('show the restored version', restored);
    };
    const buttons = (version: number): TemplateResult =>
      html`<a class="button" href=${withQuery(runPageOf(entry), { version })}>Run it</a>
        <button type="button" @click=${() => makeCopy(entry, { version })}>Copy it…</button>
        ${entry.may.write ? html`<button type="button" class="primary" ?disabled=${version === entry.version} @click=${() => restoring(version)}>Restore it…</button>` : nothing}`;
    return html`<div class="versions shared">
        <ul>
          ${items.map(item)}
        </ul>
        <div aria-busy=${sides.isLoading}>${sides.show(([left, right]) => difference(left, right))}</div>
      </div>
      <div class="buttons wrapping">
        <span class="explanation"
          >${select('Comparison', other, choices, (value) => ((other = value), sides.reload()))}</span
        >
        ${which === 'draft' ? nothing : buttons(which)}
      </div>`;
  };
  const dialog: Dialog = openDialog({ title: `Versions of ${entry.title ?? entry.name}`, size: 'wide', body });
}

/** `edited` is what this browser has, if the library does not. */
export function showSavedVersions(address: Address, restored: () => unknown, edited?: Content): Promise<void> {
  return attempt('list the versions', () => show(address, restored, edited));
}
