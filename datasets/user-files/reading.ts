// Opens a file on a shelf, where others may commit while it is being read.
import { type ChangeableFile, type DataFile, type FanfoldError, fault } from '../../core/index.ts';
import { attempting, blocksOf, type Place, receiptOf } from './attempts.ts';
import { Moved } from './blocks.ts';
import { type BlockRef, refsOf, type State } from './head.ts';
import { changeableState } from './pack-file.ts';
import { type Found, refuseUnlessLive } from './status.ts';
import { columnsOf, fileOfState } from './stored-file.ts';
import { applyChange } from './writing.ts';

const BUSY_MS = 300_000;

function live(place: Place, name: string): Promise<Found> {
  return attempting(place, name, async ({ existing, now }) => {
    const found = await existing();
    refuseUnlessLive(found, now);
    return found;
  });
}

function overtaken(name: string): FanfoldError {
  return fault('user-file-changed', `The user file ${name} was changed while it was being read. Run this again.`);
}

function wantedRefs({ fields, segments }: State, names: readonly string[]): BlockRef[] {
  const wanted = columnsOf(fields, names);
  return segments.flatMap(({ columns }) => wanted.map((column) => columns[column]));
}

/** Its records are those of the moment when the first are asked for. All blocks are then held, though not decoded. */
async function openForChange(place: Place, asked: string): Promise<ChangeableFile> {
  const { held, head } = await live(place, asked);
  const { name, may } = held;
  const blocks = blocksOf(place.shelf, name);
  const at = (state: State): ChangeableFile =>
    changeableState(
      blocks,
      state,
      { name, may, description: head.description },
      {
        apply: (change, applying) => applyChange(place, name, change, applying),
        receiptOf: (idempotency) => receiptOf(place.shelf, idempotency),
      },
    );
  let moment: Promise<ChangeableFile> | undefined;
  const whole = (): Promise<ChangeableFile> =>
    (moment ??= attempting(place, name, async ({ existing }) => {
      const { state } = (await existing()).head;
      if (JSON.stringify(state.fields) !== JSON.stringify(head.state.fields)) throw overtaken(name);
      await blocks.bytes(refsOf(state.segments));
      return at(state);
    }));
  return {
    ...at(head.state),
    // An add asks for the fields without any record.
    read: async (names, onProgress, narrowing) =>
      (narrowing?.limit === 0 ? at({ ...head.state, segments: [] }) : await whole()).read(names, onProgress),
    marks: async (rows) => (await whole()).marks(rows),
  };
}

/**
 * A file's blocks outlast one commit, as its undo. A reader that is overtaken by more moves on to the file as it is
 * now, unless that would contradict what it has already given. To spare it that, all the blocks of a file that people
 * are working on are fetched at once.
 */
export async function openFile(place: Place, asked: string): Promise<DataFile> {
  const { held, head } = await live(place, asked);
  const [{ name }, given] = [held, new Set<string>()];
  const blocks = blocksOf(place.shelf, name);
  let [{ state }, hasGiven] = [head, false];
  const trace = (of: State): string => JSON.stringify([of.segments.map(({ ids }) => ids), wantedRefs(of, [...given])]);
  const isBusy = head.last && place.now().getTime() - Date.parse(head.changedAt) < BUSY_MS;
  const fetch = (of: State, names: readonly string[]): Promise<unknown> =>
    blocks.bytes(isBusy ? refsOf(of.segments) : wantedRefs(of, names));
  const hold = async (names: readonly string[]): Promise<State> => {
    try {
      await fetch(state, names);
    } catch (thrown) {
      if (!(thrown instanceof Moved)) throw thrown;
      state = await attempting(place, name, async ({ existing }) => {
        const next = (await existing()).head.state;
        const hasAll = [...names, ...given].every((each) => next.fields.some((field) => field.name === each));
        if (!hasAll || (hasGiven && trace(next) !== trace(state))) throw overtaken(name);
        await fetch(next, names);
        return next;
      });
    }
    hasGiven = true;
    for (const each of names) given.add(each);
    return state;
  };
  let queue: Promise<unknown> = Promise.resolve();
  return {
    ...fileOfState(blocks, state),
    description: head.description,
    async read(names, onProgress) {
      const held = queue.then(() => hold(names));
      queue = held.catch(() => undefined);
      return fileOfState(blocks, await held).read(names, onProgress);
    },
    forChange: () => openForChange(place, name),
  };
}
