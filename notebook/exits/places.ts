import { type ExitPlace, isCalledOnce } from '../../core/index.ts';
import { type Fields, type KnownField } from '../document/fields.ts';
import { type DraftTransaction } from '../document/draft.ts';

const MAY_ALL = 'It may change it, drop it or stop.';

/** When each place is, and what an exit can do there. */
export const PLACE_WORDS: Readonly<Record<ExitPlace, readonly [when: string, can: string]>> = {
  start: ['At the start', 'Called once, without parameters.'],
  'before-read': ['Before any record is read', 'Called once. It may set user fields and inputs.'],
  'before-link': ['Before the link and the selection', `For each record that is read. ${MAY_ALL}`],
  'before-calculation': ['Before lookups and calculation', `For each selected record. ${MAY_ALL}`],
  'before-sort': ['Before the sort', `For each record, in the order read. ${MAY_ALL}`],
  'after-sort': ['After the sort', `For each record, in sorted order. ${MAY_ALL}`],
  'before-write': ['Before a record is written', `For each record of the report. ${MAY_ALL}`],
  'before-output': ['Before a record is printed', `For each record of the report. ${MAY_ALL}`],
  'after-output': ['After a record is printed', 'For each record of the report. It may only read, or stop.'],
  end: ['At the end', 'Called once. It may read user fields and inputs.'],
};

/** The fields to offer as parameters at a place. Planning has the last word. */
export function fieldsAt(place: ExitPlace | undefined, fields: Fields, { joins }: DraftTransaction): KnownField[] {
  if (place === 'start') return [];
  const isRead = ({ entry: { file }, row }: KnownField): boolean => {
    if (place && isCalledOnce(place)) return file === undefined && row?.keys.of === undefined;
    if (!file) return true;
    return place !== 'before-link' && (place !== 'before-calculation' || joins[file - 1].step === 'link');
  };
  return [...fields.distinct.filter(isRead), ...fields.system.filter(({ name }) => !name.startsWith('*PAGE-'))];
}
