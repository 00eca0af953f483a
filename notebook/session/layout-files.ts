// Copybooks and DDMs, which are stored like data, under the path that a file names them by.
import { baseName, stem } from '../document/additions.ts';
import { type DraftFile } from '../document/draft.ts';
import { type Edit, set } from '../document/edits.ts';
import type { Session } from './session.ts';

export const LAYOUT_KEYS = ['copybook', 'ddm'] as const;

/** The file whose record layout is being edited, which is the one that a dropped layout is meant for. */
export const layoutEditing = new WeakMap<Session, string>();

function keyNaming({ keys }: DraftFile, name: string): string | undefined {
  return LAYOUT_KEYS.find((key) => baseName(keys[key] ?? '').toLowerCase() === name.toLowerCase());
}

export function isLayoutName(name: string): boolean {
  return /\.(cob|cpy|cbl|copybook|nsd)$/i.test(name);
}

export function isLayoutFile({ draft }: Session, { name }: File): boolean {
  return isLayoutName(name) || draft.files.some((file) => keyNaming(file, name));
}

/** The file that a dropped layout describes. `added` are those whose data came with it. */
export async function layoutTarget(
  session: Session,
  { name }: File,
  added: readonly string[],
): Promise<DraftFile | undefined> {
  await session.runner.settled();
  const { files } = session.draft;
  const bare = files.filter(
    ({ keys }) => keys.path !== undefined && LAYOUT_KEYS.every((key) => !keys[key]) && baseName(keys.path) !== name,
  );
  return (
    files.find((file) => file.name === layoutEditing.get(session)) ??
    files.find((file) => keyNaming(file, name)) ??
    bare.find(({ keys }) => stem(keys.path ?? '').toLowerCase() === stem(name).toLowerCase()) ??
    bare.find((file) => !session.runner.files.get(file.name)?.description) ??
    bare.find((file) => added.includes(file.name) || files.length === 1)
  );
}

/** Gives a file the layout whose bytes are held under `id`. */
export function giveLayout(session: Session, file: DraftFile, name: string, id: string): void {
  const known = keyNaming(file, name);
  const key = /\.nsd$/i.test(name) ? 'ddm' : 'copybook';
  const edits = known
    ? []
    : [set([...file.path, key], name), set([...file.path, key === 'ddm' ? 'copybook' : 'ddm'], undefined)];
  if (!known) edits.push(set([...file.path, 'redefines'], undefined));
  // Fields that were the layout would now be taken for changes to it.
  if (!known && file.keys.work && !file.keys.copybook && !file.keys.ddm)
    edits.push(set([...file.path, 'fields'], undefined));
  const path = (known && file.keys[known]) ?? name;
  session.edit(`the layout of ${file.name}`, edits, { data: { ...session.content.data, [path]: id } });
}

export function renamedLayouts(files: readonly DraftFile[], renamed: ReadonlyMap<string, string>): Edit[] {
  return files.flatMap(({ keys, path }) =>
    LAYOUT_KEYS.filter((key) => renamed.has(keys[key] ?? '')).map((key) =>
      set([...path, key], renamed.get(keys[key] ?? '')),
    ),
  );
}
