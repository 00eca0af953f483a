import { type Store } from '../store/store.ts';
import { type Queue } from './queue.ts';
import { TableQueue } from './table-queue.ts';

export function openQueue(store: Store): Queue {
  return new TableQueue(store);
}
