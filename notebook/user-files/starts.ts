// The notebooks that the User files screen starts. Like a sample, each is stored only once it is edited.
import { type ChangeKind, type MaintenanceKind } from '../../core/index.ts';
import { addressOf } from '../team/place.ts';
import { type PlacedFile } from './shapes.ts';

export type StartKind = MaintenanceKind | 'report' | 'log';

/** Each with its label, and the right that it takes. */
export const MAINTENANCE_STARTS: Readonly<Record<MaintenanceKind, readonly [label: string, right: ChangeKind]>> = {
  add: ['Add records', 'add'],
  'update-single': ['Update one record at a time', 'update'],
  'update-multiple': ['Update in a grid', 'update'],
  delete: ['Delete records', 'delete'],
};

export function startAddress(kind: StartKind, { name }: Pick<PlacedFile, 'name'>): string {
  return addressOf('start', kind, name);
}
