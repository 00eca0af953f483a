import { html, type TemplateResult } from 'lit';
import { type Choice, selectField, textField } from '../controls/form.ts';
import { api } from '../team/api.ts';
import { libraryTitle, ownLibrary } from './addresses.ts';
import { type Library } from './shapes.ts';

/** No library's name is empty. */
export const THIS_BROWSER = '';

export interface Destination {
  library: string;
  name: string;
}

/** One's own first. Others' private libraries, which an administrator sees, come last. */
export async function librariesInOrder(): Promise<Library[]> {
  const rank = ({ name, kind }: Library): number => (name === ownLibrary() ? 0 : kind === 'private' ? 2 : 1);
  return (await api.get<Library[]>('libraries')).sort((a, b) => rank(a) - rank(b));
}

export async function writableLibraries(): Promise<Library[]> {
  return (await librariesInOrder()).filter(({ mayWrite }) => mayWrite);
}

/** The fields that change `to`. */
export function destinationFields(to: Destination, libraries: readonly Library[], ...more: Choice[]): TemplateResult {
  const choices = libraries.map(({ name, kind }): Choice => [name, `${libraryTitle(name)} (${kind})`]);
  const name = textField('Name', to.name, (text) => (to.name = text));
  return html`${selectField('Library', to.library, [...choices, ...more], (library) => (to.library = library))}
  ${to.library === THIS_BROWSER ? '' : name}`;
}

export function named({ library, name }: Destination): Destination {
  if (/^\.*$/.test(name.trim())) throw new Error('Give it a name.');
  return { library, name: name.trim() };
}
