import { api } from '../../team/api.ts';

export interface SiteDraft {
  readonly text: string;
  /** `data:` URLs by name. */
  readonly logos: Readonly<Record<string, string>>;
}

export interface StoredSite extends SiteDraft {
  readonly revision: string;
  readonly changedBy?: string;
  readonly changedAt?: string;
  readonly fileKeys: readonly string[];
}

const EXAMPLE = `fanfoldSite: 1
layout:
  title:
    - { line: 1, column: 1, text: Your company, bold: true }
    - { line: 2, column: 1, text: '{*PROGRAM}, {*DATX}', style: note }
  pageFooter:
    - { text: 'Page {*PAGE-NUMBER} of {*PAGE-COUNT}' }
`;

/** The edits and the revision that they started from. They outlive a visit to another tab. */
let unsaved: { readonly draft: SiteDraft; readonly revision: string } | undefined;

addEventListener('beforeunload', (event) => unsaved && event.preventDefault());

export function hasEdits(): boolean {
  return unsaved !== undefined;
}

export function draftOf({ text, logos }: StoredSite): SiteDraft {
  return unsaved?.draft ?? { text: text || EXAMPLE, logos };
}

export function edit(stored: StoredSite, change: Partial<SiteDraft>): void {
  unsaved = { draft: { ...draftOf(stored), ...change }, revision: unsaved?.revision ?? stored.revision };
}

export function discardEdits(): void {
  unsaved = undefined;
}

/** `over` is a newer revision that the user has seen, and chosen to replace. */
export async function saveDraft(stored: StoredSite, over?: string): Promise<StoredSite> {
  const [sent, draft] = [unsaved, draftOf(stored)];
  const headers = { 'If-Match': `"${over ?? sent?.revision ?? stored.revision}"` };
  const saved = await api.put<StoredSite>('site/stored', draft, { headers });
  // What was typed meanwhile is still to be saved.
  unsaved = unsaved && unsaved !== sent ? { ...unsaved, revision: saved.revision } : undefined;
  return saved;
}
