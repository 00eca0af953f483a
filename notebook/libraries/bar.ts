// What a library's notebook shows in and under the top bar.
import { html, nothing, type TemplateResult } from 'lit';
import { icon } from '../controls/icons.ts';
import { attempt } from '../controls/local-files.ts';
import { type MenuEntry } from '../controls/menu.ts';
import { toast } from '../controls/toast.ts';
import { banner } from '../pages/banner.ts';
import { type Session } from '../session/session.ts';
import { purgeNotebook } from '../store/notebooks.ts';
import { addressOf } from '../team/place.ts';
import { editorOf, fullName, libraryTitle, mayCopy, runPageOf } from './addresses.ts';
import { showConflict, whatTheyDid } from './conflict-dialog.ts';
import { copyToBrowser, makeCopy } from './copy-dialog.ts';
import { showInfo } from './info-dialog.ts';
import { type LibraryLink } from './link.ts';
import { managingEntries } from './managing.ts';
import { publish } from './publish-dialog.ts';
import { keepDraft, saveVersion } from './sending.ts';
import { showSavedVersions } from './versions-dialog.ts';

function stateOf({ entry, isChanged, isSending }: LibraryLink): [look: string, icon: string, text: string] {
  if (isSending) return ['', 'loader', 'Sending…'];
  if (isChanged || !entry) return ['unsent', 'pencil', 'Changed in this browser'];
  if (entry.draft) return ['', 'pencil', `Draft, kept by ${entry.draft.keptBy}`];
  return entry.may.write
    ? ['saved', 'check', `Version ${entry.version}`]
    : ['', 'lock', `Version ${entry.version}, read-only`];
}

function copy(session: Session, link: LibraryLink): Promise<void> {
  if (!link.isChanged) return makeCopy(link.origin);
  const moved = async (): Promise<void> => {
    if (link.entry?.may.write) return;
    session.adopt(link.origin.base, 'moving your changes to a copy');
    await session.saver.save();
  };
  return makeCopy(link.origin, { edited: session.content, moved });
}

export function keepOrCopy(session: Session, link: LibraryLink, as: 'draft' | 'version'): Promise<void> {
  if (link.entry?.may.write === false) return copy(session, link);
  return (as === 'draft' ? keepDraft : saveVersion)(session, link);
}

export function versions(session: Session, link: LibraryLink): Promise<void> {
  return showSavedVersions(link.origin, () => link.takeTheirs(), link.isChanged ? session.content : undefined);
}

export function libraryCrumb({ origin }: LibraryLink): TemplateResult {
  return html`<a class="crumb" href=${addressOf('libraries', origin.library)} title=${fullName(origin)}
    ><span>${libraryTitle(origin.library)}</span>${icon('chevron-right')}</a
  >`;
}

export function libraryBadge(link: LibraryLink): TemplateResult {
  const [look, name, text] = stateOf(link);
  return html`<span class="save-state ${look}" role="status">${icon(name)}<span>${text}</span></span>`;
}

export function libraryButtons(session: Session, link: LibraryLink): unknown {
  const { entry, isChanged, trouble } = link;
  if (trouble?.is === 'gone') return nothing;
  if (entry?.may.write === false && !mayCopy(entry)) return nothing;
  if (entry?.may.write === false)
    return html`<button type="button" class="primary" @click=${() => copy(session, link)}>
      ${icon('copy')}Make a copy…
    </button>`;
  return html`<button
      type="button"
      title="Keep a draft in the library, errors and all (Ctrl+S)"
      @click=${() => keepDraft(session, link)}
    >
      Keep
    </button>
    <button
      type="button"
      class=${isChanged || entry?.draft ? 'primary' : ''}
      title="Save a checked version, which others then run"
      @click=${() => saveVersion(session, link)}
    >
      Save…
    </button>`;
}

export function libraryEntries(session: Session, link: LibraryLink): MenuEntry[] {
  const { entry, origin } = link;
  if (!entry) return [];
  const giveUp = async (): Promise<void> => {
    await link.takeTheirs();
    toast("This is the library's notebook again. Your changes are in this browser's bin.");
  };
  return [
    { label: 'Open the run page', disabled: !entry.version, act: () => (location.hash = runPageOf(origin)) },
    { label: 'Info and links…', act: () => showInfo(entry) },
    { label: 'Versions…', act: () => versions(session, link) },
    { label: 'Make a copy…', disabled: !mayCopy(entry), act: () => copy(session, link) },
    { label: 'Give up my changes', disabled: !link.isChanged, act: () => attempt('give them up', giveUp) },
    ...managingEntries(entry, {
      changed: () => link.refresh(),
      moved: (to) => location.replace(editorOf(to)),
      deleted: () => (location.hash = addressOf('libraries', origin.library)),
    }),
  ];
}

export function libraryBanner(session: Session, link: LibraryLink): unknown {
  const { trouble, origin, entry } = link;
  if (trouble?.is === 'stale')
    return banner(`While you were editing, ${whatTheyDid(trouble.theirs)}.`, [
      ['Compare…', () => showConflict(session, link)],
    ]);
  if (trouble?.is === 'failed') {
    const safety = session.saver.isSafe ? ' Your changes are safe in this browser.' : '';
    return banner(`${trouble.reason}${safety}`, [['Try again', trouble.retry]]);
  }
  if (trouble?.is === 'gone') {
    const takeHome = async (): Promise<void> => {
      await session.saver.save();
      const address = await copyToBrowser(session.content);
      await purgeNotebook(session.id);
      location.replace(address);
    };
    return banner(
      `${fullName(origin)} was deleted or renamed, or is no longer open to you. This browser still has your changes.`,
      [
        ['Make it a notebook of this browser', () => attempt('copy it', takeHome)],
        ['Publish it…', () => publish(session.title, session.content)],
      ],
    );
  }
  const lacksData = [...session.runner.files.values()].some(({ missing }) => missing);
  if (!entry?.version || !lacksData) return nothing;
  const why = link.mayTakeData
    ? 'Not all of its data is stored with this notebook.'
    : "This notebook's data stays on the server.";
  return banner(
    `${why} Drop a file here to try it out, or run the saved version on the server.`,
    [['Open the run page', () => (location.hash = runPageOf(origin))]],
    'info',
  );
}
