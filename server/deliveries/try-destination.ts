import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { FORMATS } from '../../layouts/index.ts';
import { audit } from '../audit/audit.ts';
import { type Caller } from '../rights/caller.ts';
import { timestamp } from '../store/store.ts';
import { openCarrier } from './carriers/open-carrier.ts';
import { showDefinition } from './definitions.ts';
import { deliveryId, type Parcel, parcelOf } from './parcel.ts';
import { type Definition, type Trial } from './shapes.ts';
import { Undelivered } from './undelivered.ts';

const WORDS = 'This is a test from Fanfold. The destination works.';

async function testPage(): Promise<Buffer> {
  const { default: PDFDocument } = await import('pdfkit');
  const page = new PDFDocument({ size: 'A4' });
  page.text(WORDS).end();
  return buffer(page);
}

/** Few printers take plain text. */
async function testParcel({ kind }: Definition, to: readonly string[]): Promise<Parcel> {
  const [{ extension, mediaType }, bytes] =
    kind === 'printer' ? [FORMATS.pdf, await testPage()] : [FORMATS.text, Buffer.from(`${WORDS}\n`)];
  const texts = {
    label: 'Test',
    fileName: `fanfold-test.${extension}`,
    subject: 'A test from Fanfold',
    message: WORDS,
  };
  const document = { number: 1, ...texts, mediaType, records: 0, to, offset: 0, length: bytes.length };
  return parcelOf(document, { job: null, read: () => Readable.from([bytes]) });
}

async function send(caller: Caller, definition: Definition, parcel: Parcel): Promise<string> {
  const [carrier, said] = [await openCarrier(caller, definition), [] as string[]];
  try {
    for (const recipient of await carrier.check(parcel)) {
      const id = deliveryId(randomUUID(), 1, recipient);
      said.push(await carrier.send(parcel, { id, recipient, madeAt: timestamp(), isRepeat: false }));
    }
    return said.join(' ');
  } finally {
    carrier.close?.();
  }
}

/** Sends a small document by the same way and rules as a job's. */
export async function tryDestination(caller: Caller, name: string, to: readonly string[] = []): Promise<Trial> {
  const definition = await showDefinition(caller, name);
  const trial = await send(caller, definition, await testParcel(definition, to)).then(
    (detail) => ({ ok: true, detail }),
    (thrown: unknown) => {
      if (thrown instanceof Undelivered) return { ok: false, detail: thrown.message };
      throw thrown;
    },
  );
  await audit(caller, 'destination.test', definition.name, { to, ...trial });
  return trial;
}
