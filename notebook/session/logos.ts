// A layout's logos are stored like data, under the path that the layout names them by.
import { logosIn, logoType, type LogoUse } from '../../core/index.ts';
import { baseName } from '../document/additions.ts';
import { type DraftTransaction, entryOf } from '../document/draft.ts';
import { type Edit } from '../document/edits.ts';
import { copyOf, holdData, loadData } from '../store/data.ts';
import type { Session } from './session.ts';

export function logoUses(transactions: readonly DraftTransaction[]): LogoUse[] {
  return transactions.flatMap(({ layout, path }) => logosIn(layout, [...path, 'layout']));
}

export function logoPaths(transactions: readonly DraftTransaction[]): string[] {
  return [...new Set(logoUses(transactions).map(({ logo }) => logo))];
}

export function missingLogos({ runner }: Session, transaction: DraftTransaction): string[] {
  return logoPaths([transaction]).filter((path) => runner.lacks(path));
}

export async function logoBlob({ content }: Session, path: string): Promise<Blob | undefined> {
  const id = entryOf(content.data, path);
  return id === undefined ? undefined : loadData(id);
}

export async function isPicture(file: Blob): Promise<boolean> {
  return logoType(new Uint8Array(await file.slice(0, 4).arrayBuffer())) !== undefined;
}

async function takeIn(session: Session, file: File): Promise<string> {
  const copy = await copyOf(file);
  if (!(await isPicture(copy))) throw new Error(`A logo is a PNG or JPEG picture, and ${file.name} is neither.`);
  if (session.broken) throw new Error("Mend the notebook's source first.");
  return holdData(copy);
}

/** Stores a picture under a path that nothing else has, and makes the edits that name it, as one step. */
export async function addLogo(session: Session, file: File, edits: (path: string) => readonly Edit[]): Promise<void> {
  const id = await takeIn(session, file);
  const { draft, content } = session;
  const taken = [...logoPaths(draft.transactions), ...draft.files.map(({ keys }) => keys.path)];
  let path = file.name;
  for (let n = 2; taken.includes(path) && !session.runner.lacks(path); n++)
    path = file.name.replace(/(\.[^.]*)?$/, `-${n}$1`);
  session.edit('adding a logo', edits(path), { data: { ...content.data, [path]: id } });
}

/** Gives a logo that the notebook names its picture, or another one. */
export async function giveLogo(session: Session, path: string, file: File): Promise<void> {
  const id = await takeIn(session, file);
  session.edit(`the picture ${baseName(path)}`, [], { data: { ...session.content.data, [path]: id } });
}

/** Gives a dropped picture to the logo of its name, or else to the only one that is missing. */
export async function dropLogo(session: Session, file: File): Promise<void> {
  await session.runner.settled();
  const paths = logoPaths(session.draft.transactions);
  const alike = paths.filter((path) => baseName(path).toLowerCase() === file.name.toLowerCase());
  const missing = (alike.length ? alike : paths).filter((path) => session.runner.lacks(path));
  const path = alike.length || missing.length === 1 ? (missing.at(0) ?? alike[0]) : undefined;
  if (path === undefined)
    throw new Error(`${file.name} is a picture and no table. To print it, add a logo in a Layout cell.`);
  await giveLogo(session, path, file);
}
