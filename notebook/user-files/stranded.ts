// A library's notebook runs on the server and in other browsers, where this browser's user files are not.
import { html, nothing, type TemplateResult } from 'lit';
import { draftOf, mapping } from '../document/draft.ts';
import { isTeam, me } from '../team/me.ts';
import { moveDialog } from './copies.ts';
import { meantBy, type PlacedFile, plainName } from './shapes.ts';
import { listing } from './tasks.ts';

function namesIn(text: string): string[] {
  const { files = [], transactions = [] } = draftOf(text) ?? {};
  const names = [
    ...files.map(({ keys }) => keys.userFile),
    ...transactions.map(({ tree }) => mapping(mapping(tree).destination).userFile),
  ];
  return names.filter((name) => typeof name === 'string');
}

/** Gives what a dialog shows of the notebook's user files before it goes to a library. */
export async function userFilesNotice(text: string): Promise<(redraw: () => void) => unknown> {
  const names = namesIn(text);
  const find = async (): Promise<PlacedFile[]> => {
    const { files } = names.length ? await listing().catch(() => ({ files: [] })) : { files: [] };
    return [...new Set(names.flatMap((name) => meantBy(name, files) ?? []))].filter(
      ({ status }) => status !== 'deleted',
    );
  };
  let used = await find();
  return (redraw) => {
    const move = async (file: PlacedFile): Promise<void> => {
      await moveDialog(file);
      used = await find();
      redraw();
    };
    const line = (file: PlacedFile): TemplateResult =>
      html`<li class="warning">
        <span>The user file <b>${file.name}</b> is only in this browser, so the server will not find it.</span>
        <button type="button" class="small" aria-label="Move ${file.name} to the server…" @click=${() => move(file)}>
          Move it to the server…
        </button>
      </li>`;
    const stranded = used.filter(({ home }) => home === 'browser');
    const own = isTeam() ? names.map(plainName).find((name) => !name.includes('/')) : undefined;
    return html`${
      stranded.length
        ? html`<ul class="whole problems">
            ${stranded.map(line)}
          </ul>`
        : nothing
    }
    ${own ? html`<p class="whole explanation">Whoever runs it gets their own user file ${own}. For them to use yours, share it, and name it ${me()?.user.name}/${own}.</p>` : nothing}`;
  };
}
