import { html, nothing } from 'lit';
import { openDialog } from '../controls/dialog.ts';
import { checkbox } from '../controls/form.ts';
import { attempt, fileNameFor } from '../controls/local-files.ts';
import { type Content } from '../store/database.ts';
import { api } from '../team/api.ts';
import { formDialog } from '../team/form-dialog.ts';
import { diagnosticList } from '../team/loaded.ts';
import { loadMe } from '../team/me.ts';
import { copyBox } from '../team/parts.ts';
import { linkTo } from '../team/place.ts';
import { hasStatus } from '../team/refusal.ts';
import { userFilesNotice } from '../user-files/stranded.ts';
import { editorOf, fullName, routeOf, runPageOf } from './addresses.ts';
import { dataChoice } from './data-choice.ts';
import { destinationFields, named, writableLibraries } from './destination.ts';
import { send } from './parcel.ts';
import { type Entry, type Saved } from './shapes.ts';

function showPublished(saved: Saved): void {
  const link = saved.draft
    ? html`<p>${fullName(saved)} has it as a draft. It can be run once it is saved without errors.</p>`
    : html`<p>
          This is version ${saved.version} of <b>${fullName(saved)}</b>. Whoever may use that library can run it here:
        </p>
        ${copyBox('Link to the run page', linkTo(runPageOf(saved)))}`;
  openDialog({
    title: 'Published',
    body: ({ close }) =>
      html`<div class="form single">
          ${link}
          <p class="explanation">The notebook in this browser stays separate: its edits do not reach the library.</p>
        </div>
        ${diagnosticList(saved.diagnostics.filter(({ code }) => code !== 'no-data'))}
        <div class="buttons">
          <button type="button" @click=${close}>Done</button>
          <button type="button" class="primary" @click=${() => (close(), (location.hash = editorOf(saved)))}>
            Open it in the library
          </button>
        </div>`,
  });
}

async function ask(title: string, content: Content): Promise<void> {
  await loadMe();
  const libraries = await writableLibraries();
  const notice = await userFilesNotice(content.text);
  const to = { library: libraries.at(0)?.name ?? '~', name: fileNameFor(title).slice(0, 60) };
  const [withheld, wishes] = [new Set<string>(), { executeOnly: false, asDraft: false, replace: false }];
  let [saved, taken, hasErrors]: [Saved?, Entry?, boolean?] = [];
  const isTaken = (): boolean =>
    taken?.library === to.library && taken.name.toLowerCase() === to.name.trim().toLowerCase();
  const wish = (key: keyof typeof wishes, label: string): unknown =>
    html`<div class="whole">${checkbox(label, wishes[key], (on) => (wishes[key] = on))}</div>`;
  await formDialog({
    title: 'Publish to a library',
    submit: 'Publish',
    body: ({ redraw }) =>
      html`<div class="form">
        ${destinationFields(to, libraries)}${dataChoice(content, withheld)}${notice(redraw)}
        ${wishes.asDraft ? nothing : wish('executeOnly', 'Execute-only: others can run it, but not open or copy it')}
        ${hasErrors ? wish('asDraft', 'Publish it as a draft, with its errors') : nothing}
        ${taken && isTaken() ? wish('replace', `Make it the next version of ${taken.name}, which belongs to ${taken.owner}${taken.draft ? `, in place of the draft of ${taken.draft.keptBy}` : ''}`) : nothing}
      </div>`,
    act: async () => {
      const [address, { executeOnly, asDraft, replace }] = [named(to), wishes];
      const over = taken && isTaken() && replace ? { etag: taken.etag, attached: {} } : undefined;
      try {
        saved = await send(address, content, { as: asDraft ? 'draft' : 'version', executeOnly, withheld }, over);
      } catch (thrown) {
        hasErrors ||= hasStatus(thrown, 422);
        if (hasStatus(thrown, 412)) {
          const entry = await api.get<Entry>(`${routeOf(address)}/info`).catch(() => undefined);
          [taken, wishes.replace] = [entry?.may.write ? entry : undefined, false];
        }
        throw thrown;
      }
    },
  });
  if (saved) showPublished(saved);
}

/** Puts a notebook of this browser in a library. */
export function publish(title: string, content: Content): Promise<void> {
  return attempt('publish it', () => ask(title, content));
}
