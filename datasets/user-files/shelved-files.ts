import { fault, grouped } from '../../core/index.ts';
import { attempting, type Place } from './attempts.ts';
import { keeping } from './keeping.ts';
import { logFile } from './log.ts';
import { deliveryOfPacked, packFile } from './pack-file.ts';
import { openFile } from './reading.ts';
import { SEGMENT_RECORDS } from './segments.ts';
import { type Shelf } from './shelf.ts';
import { foundOf, infoOf, isThere, refuseUnlessLive } from './status.ts';
import { type UserFiles } from './user-files.ts';
import { applyChange, writeDelivery } from './writing.ts';

/** User files on a shelf. It holds no state, so any number of these may share one. */
export function shelvedFiles(shelf: Shelf, settings: Partial<Omit<Place, 'shelf'>> = {}): UserFiles {
  const place: Place = { shelf, segmentRecords: SEGMENT_RECORDS, now: () => new Date(), ...settings };
  const info: UserFiles['info'] = (name) =>
    attempting(place, name, async ({ existing, now }) => infoOf(await existing(), now));
  return {
    ...keeping(place),
    info,
    async list() {
      const now = place.now().toISOString();
      const found = (await shelf.list()).map(foundOf).filter((each) => isThere(each, now));
      return found
        .map((each) => infoOf(each, now))
        .sort((a, b) => Number(b.isOwn) - Number(a.isOwn) || a.name.localeCompare(b.name, 'en'));
    },
    open: (name) => openFile(place, name),
    openLog: async (name) => logFile(await shelf.log((await info(name)).name)),
    create: (name, delivery, applying = {}) => writeDelivery(place, name, 'create', delivery, applying),
    write: (name, mode, delivery, applying) => writeDelivery(place, name, mode, delivery, applying),
    apply: (name, change, applying) => applyChange(place, name, change, applying),
    pack: (name) =>
      attempting(place, name, async ({ existing, now, blocks }) => {
        const found = await existing();
        refuseUnlessLive(found, now);
        return packFile(blocks, found.held.name, found.held.may, found.head);
      }),
    async unpack(name, bytes) {
      const applied = await writeDelivery(place, name, 'create', deliveryOfPacked(bytes), {});
      if (applied.outcome !== 'problems') return info(name);
      const [{ at, field, message }] = applied.problems;
      throw fault('bad-data', `Record ${grouped(at + 1)} cannot be stored because of its ${field}: ${message}`);
    },
  };
}
