import { path } from '../team/api.ts';
import { me } from '../team/me.ts';
import { addressOf } from '../team/place.ts';
import { type Address, type Entry } from './shapes.ts';

/** Under /api/v1. */
export function routeOf({ library, name }: Address): string {
  return path`libraries/${library}/notebooks/${name}`;
}

export function editorOf({ library, name }: Address): string {
  return addressOf('library', library, name);
}

export function runPageOf({ library, name }: Address): string {
  return addressOf('run', library, name);
}

export function ownLibrary(): string {
  return `~${me()?.user.name ?? ''}`;
}

export function libraryTitle(name: string): string {
  return name === ownLibrary() ? 'My library' : name;
}

export function fullName({ library, name }: Address): string {
  return `${libraryTitle(library)} / ${name}`;
}

/** A copy would take a notebook out from under its locks. */
export function mayCopy({ may, locked }: Entry): boolean {
  return may.read && (may.own || !locked);
}
