// Tells this page, and the other tabs, that a file's records have changed. Their notebooks then read it again.
import { type ChangedFile, changeKey } from './change-key.ts';

export type { ChangedFile };

const heard = new Map<string, number>();
const listeners = new Set<() => void>();
const tabs = new BroadcastChannel('fanfold-file-changes');

function hear(key: string): void {
  heard.set(key, (heard.get(key) ?? 0) + 1);
  for (const listener of listeners) listener();
}

tabs.onmessage = ({ data }: MessageEvent<string>) => hear(data);

/** Call it on the page after a change, or on finding someone else's. `runner.settled()` then waits for the new run. */
export function fileChanged(file: ChangedFile): void {
  tabs.postMessage(changeKey(file));
  hear(changeKey(file));
}

export function heardChanges(): ReadonlyMap<string, number> {
  return new Map(heard);
}

/** Returns the function that ends the subscription. */
export function followChanges(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}
