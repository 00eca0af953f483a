import { type Store } from '../store/store.ts';
import { BossQueue } from './boss-queue.ts';
import { type Queue } from './queue.ts';
import { TableQueue } from './table-queue.ts';

export function openQueue(store: Store): Queue {
  const { cluster } = store.engine;
  return cluster ? new BossQueue(store, cluster) : new TableQueue(store);
}
