// A call's first answer, and the pages after it. It knows nothing of HTTP.
import { fault, nameKey } from '../../core/index.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { SAMPLES } from '../rights/rights.ts';
import { type NotebookAddress, prepareRun, type RunOrder, type RunPlace } from '../runs/prepare-run.ts';
import { readSpool } from '../spools/spools.ts';
import { keyOf } from '../store/names.ts';
import { type RenderChoices } from '../workers/messages.ts';
import { cursorAt, dropResult, findCursor, fixResult, noteFinished } from './cursors.ts';
import { type Answer, answerOf, LineReader } from './lines.ts';
import { type Lead } from './service-task.ts';
import { needStanding } from './standing.ts';
import { type CursorSettings, LIMIT_PASSED, MAX_ANSWER_MIB } from './terms.ts';

export interface ServiceAddress extends NotebookAddress {
  readonly transaction: string;
}

/** A service's run takes no file, no change and no format. */
export function orderFor({ transaction, ...notebook }: ServiceAddress, more: Partial<RenderChoices> = {}): RunOrder {
  return {
    notebook,
    choices: { format: 'json', transaction, inputs: {}, changes: [], formatted: false, strict: false, ...more },
    body: new Uint8Array(),
    contentType: '',
  };
}

/** Another notebook may take this one's name, but not its id. */
async function notebookId({ rights }: Caller, { library, name }: NotebookAddress): Promise<string> {
  if ((await rights.library(library, 'read')) === SAMPLES) return `${SAMPLES.key}/${keyOf(name)}`;
  return (await rights.notebook(library, name, 'run')).notebook.id;
}

interface Paging {
  readonly address: ServiceAddress;
  readonly settings: CursorSettings;
  readonly pageSize: number;
}

/** From what the worker gives. With `paging`, the records that do not fit are fixed in the store. */
export async function firstAnswer(
  caller: Caller,
  made: Uint8Array | ReadableStream<Uint8Array>,
  paging?: Paging,
): Promise<Answer> {
  const reader = new LineReader(made instanceof Uint8Array ? [made].values() : made.values());
  try {
    const lead = JSON.parse((await reader.take(1)).bytes.toString()) as Lead;
    const { head } = lead;
    const lines = await reader.take(paging?.pageSize ?? Infinity);
    if (lines.count === head.count) return answerOf(head, lines);
    if (!paging) {
      const message = `The records of ${head.transaction} are larger than the limit of ${MAX_ANSWER_MIB} MiB. Select fewer, or page through them with mode=context.`;
      throw fault(LIMIT_PASSED, message);
    }
    const { address, settings, pageSize } = paging;
    const notebook = await notebookId(caller, address);
    const fixed = await fixResult(caller, settings, { notebook, lead, pageSize, lines: reader.rest() });
    const cursor = cursorAt(fixed, { offset: lines.count, byte: 0 });
    return answerOf(head, lines, { offset: 0, cursor, expiresAt: fixed.expires_at });
  } finally {
    await reader.close();
  }
}

async function openCursor(
  caller: Caller,
  address: ServiceAddress,
  cursor: string,
): Promise<(NonNullable<Awaited<ReturnType<typeof findCursor>>> & Lead) | undefined> {
  const found = await findCursor(caller, await notebookId(caller, address), cursor);
  const open = found && { ...found, ...(JSON.parse(found.fixed.lead) as Lead) };
  return open && nameKey(open.head.transaction) === nameKey(address.transaction) ? open : undefined;
}

/** The same cursor gives the same records, from any process. */
export async function nextAnswer(
  caller: Caller,
  place: RunPlace,
  address: ServiceAddress,
  { cursor, pageSize }: { readonly cursor: string; readonly pageSize?: number },
): Promise<Answer> {
  const open = await openCursor(caller, address, cursor);
  if (!open) {
    const message =
      'You have no such cursor of this service. If it has expired or been closed, call the service again.';
    throw refused('gone', 'unknown-cursor', message);
  }
  const { fixed, position, head, standing } = open;
  const { task, lent } = await prepareRun(caller, place, orderFor({ ...address, version: head.version }));
  await needStanding(standing, task, lent.access);

  const wanted = Math.min(pageSize ?? fixed.page_size, head.count - position.offset);
  // Records are much of a size, so the first read is mostly the only one, and little larger than the page.
  const likely = Math.ceil((1.25 * wanted * (fixed.size - position.byte)) / (head.count - position.offset));
  async function* bytes(): AsyncGenerator<Uint8Array> {
    for (let offset = position.byte; offset < fixed.size; offset += likely + 4096)
      yield* readSpool(caller.store, { id: fixed.spool, size: fixed.size }, { offset, length: likely + 4096 });
  }
  const lines = await new LineReader(bytes()).take(wanted);
  const next = { offset: position.offset + lines.count, byte: position.byte + lines.bytes.length };
  const { offset } = position;
  if (next.offset < head.count)
    return answerOf(head, lines, { offset, cursor: cursorAt(fixed, next), expiresAt: fixed.expires_at });
  await noteFinished(caller, fixed);
  return answerOf(head, lines, { offset });
}

/** Any cursor of a result closes all of them. One that is gone already is no fault. */
export async function closeCursor(caller: Caller, address: ServiceAddress, cursor: string): Promise<void> {
  const open = await openCursor(caller, address, cursor);
  if (open) await dropResult(caller, open.fixed.spool);
}
