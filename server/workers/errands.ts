// Work other than a report that is too heavy, or too much at a request's mercy, for the main thread.
import { type ExitHost } from '../../core/index.ts';
import { type Access } from '../runs/access.ts';

/** What an errand has besides its input. The command line calls one directly, with the same. */
export interface Means {
  readonly body: Uint8Array<ArrayBuffer>;
  readonly access: Access;
  readonly exits?: ExitHost;
}

/** Its input is plain data. A `Blob` or a stream that it gives goes out as it is, and anything else as JSON. */
type Errand = (input: never, means: Means) => Promise<unknown>;

const ERRANDS = {
  connection: async () => (await import('./connection-task.ts')).answerOf,
  describeService: async () => (await import('../data-services/documents.ts')).describeService,
  sitePreview: async () => (await import('../site/preview.ts')).previewOf,
  sharedData: async () => (await import('../shared-files/showing.ts')).dataOf,
  sharedDictionary: async () => (await import('../shared-files/showing.ts')).dictionaryOf,
  sharedTemplate: async () => (await import('../shared-files/showing.ts')).templateOf,
  examineShared: async () => (await import('../shared-files/examine.ts')).examine,
  tableRecords: async () => (await import('../tables/errands.ts')).recordsOf,
  tableLog: async () => (await import('../tables/errands.ts')).logOf,
  tableReceipt: async () => (await import('../tables/errands.ts')).receiptOf,
  changeTable: async () => (await import('../tables/errands.ts')).change,
  readUsers: async () => (await import('../users/table-errands.ts')).readTable,
  writeUsers: async () => (await import('../users/table-errands.ts')).writeTable,
  unpack: async () => (await import('../libraries/errands/unpack.ts')).unpack,
  inspect: async () => (await import('../libraries/errands/inspect.ts')).inspect,
  compare: async () => (await import('../libraries/errands/compare.ts')).compare,
  pack: async () => (await import('../libraries/errands/pack.ts')).pack,
  packUserFile: async () => (await import('../user-files/errands/read.ts')).pack,
  packUserFileLog: async () => (await import('../user-files/errands/read.ts')).packLog,
  createUserFile: async () => (await import('../user-files/errands/create.ts')).create,
  uploadUserFile: async () => (await import('../user-files/errands/upload.ts')).upload,
  writeUserFile: async () => (await import('../user-files/errands/write.ts')).write,
  changeUserFile: async () => (await import('../user-files/errands/write.ts')).change,
  unpackUserFile: async () => (await import('../user-files/errands/write.ts')).unpack,
  tendUserFile: async () => (await import('../user-files/errands/tend.ts')).tend,
} satisfies Record<string, () => Promise<Errand>>;

export type ErrandName = keyof typeof ERRANDS;
type ErrandOf<N extends ErrandName> = Awaited<ReturnType<(typeof ERRANDS)[N]>>;
export type InputOf<N extends ErrandName> = Parameters<ErrandOf<N>>[0];
export type OutputOf<N extends ErrandName> = Awaited<ReturnType<ErrandOf<N>>>;

export async function runErrand(name: ErrandName, input: unknown, means: Means): Promise<ReadableStream<Uint8Array>> {
  const errand: Errand = await ERRANDS[name]();
  const output = await errand(input as never, means);
  if (output instanceof ReadableStream) return output as ReadableStream<Uint8Array>;
  return (output instanceof Blob ? output : new Blob([JSON.stringify(output ?? null)])).stream();
}
