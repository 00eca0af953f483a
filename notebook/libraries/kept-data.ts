// Data that a library has, and does not give to this user's browser. No waiting brings it.
import { type Diagnostic } from '../../core/index.ts';
import { baseName } from '../document/additions.ts';
import { entryOf } from '../document/draft.ts';
import { type LibraryLink } from './link.ts';

export function whyKept(link: LibraryLink | undefined, path: string): string | undefined {
  if (!link || link.mayTakeData || !entryOf(link.origin.attached, path)) return undefined;
  return `${baseName(path)} stays on the server, because the notebook is locked. The run page makes the report from it.`;
}

export function withKeptData(link: LibraryLink | undefined, diagnostic: Diagnostic): Diagnostic {
  const path = /does not have the (?:data of|logo) (.*) yet\.$/s.exec(diagnostic.message)?.[1];
  const message = path && diagnostic.code === 'missing-file' && whyKept(link, path);
  return message ? { ...diagnostic, message } : diagnostic;
}
