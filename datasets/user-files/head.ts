// All that is known of a user file but its values.
import { fault } from '../../core/index.ts';
import { damaged } from './block.ts';
import { type KeyRange } from './keys.ts';
import { type DescribedField, type UserFileInfo } from './user-files.ts';

const VERSION = 1;

export type BlockRef = readonly [id: string, bytes: number, keys?: KeyRange];

/** Records that lie together. Their ids ascend, within a segment and from one to the next. */
export interface Segment {
  readonly count: number;
  readonly firstId: number;
  readonly ids: BlockRef;
  readonly stamps: BlockRef;
  /** One for each field. */
  readonly columns: readonly BlockRef[];
}

/** A file's layout and records at one moment. */
export interface State {
  readonly fields: readonly DescribedField[];
  /** Fields whose size only followed the data, and which an append may therefore widen. */
  readonly loose: readonly string[];
  readonly segments: readonly Segment[];
}

export interface LastChange extends NonNullable<UserFileInfo['lastChange']> {
  readonly before: State;
  /** Then so is its undoing. */
  readonly logged?: boolean;
  /** For a clear. */
  readonly keptUntil?: string;
}

export interface Head {
  readonly description?: string;
  readonly createdAt: string;
  readonly changedAt: string;
  readonly expires?: string;
  /** Set while it is deleted. */
  readonly keptUntil?: string;
  /** Neither goes back with an undo, so no id or stamp ever means two things. */
  readonly nextId: number;
  readonly nextStamp: number;
  readonly state: State;
  readonly last?: LastChange;
}

export function randomId(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(8)), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** Stamps start anywhere, so that those of a file that is gone do not pass for those of a new one of its name. */
export function newHead(at: string): Head {
  const nextStamp = parseInt(randomId().slice(0, 12), 16);
  return { createdAt: at, changedAt: at, nextId: 1, nextStamp, state: { fields: [], loose: [], segments: [] } };
}

export function refsOf(segments: readonly Segment[]): BlockRef[] {
  return segments.flatMap(({ ids, stamps, columns }) => [ids, stamps, ...columns]);
}

export function blockIds(head?: Head): Set<string> {
  return new Set(refsOf([...(head?.state.segments ?? []), ...(head?.last?.before.segments ?? [])]).map(([id]) => id));
}

export function countOf({ segments }: Pick<State, 'segments'>): number {
  return segments.reduce((sum, { count }) => sum + count, 0);
}

/** A segment that the last change left alone is written once, and then named by its place. */
export function headText({ last, ...head }: Head): string {
  const places = new Map(head.state.segments.map((segment, i) => [segment, i]));
  const before = last && { ...last.before, segments: last.before.segments.map((each) => places.get(each) ?? each) };
  return JSON.stringify({ version: VERSION, ...head, last: last && { ...last, before } });
}

export function parseHead(name: string, text: string): Head {
  let parsed: Head & { version?: number };
  try {
    parsed = JSON.parse(text) as Head;
  } catch {
    throw damaged();
  }
  const { version, last, ...head } = parsed;
  if (version !== VERSION)
    throw fault('unknown-format', `The user file ${name} was written by a later release of Fanfold. Use that one.`);
  if (!last) return head;
  const segments = last.before.segments.map((each: Segment | number) =>
    typeof each === 'number' ? head.state.segments[each] : each,
  );
  return { ...head, last: { ...last, before: { ...last.before, segments } } };
}
