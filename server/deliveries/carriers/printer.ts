// Print-Job, as RFC 8011 has it. The library only spells the messages.
import { setTimeout as sleep } from 'node:timers/promises';
import ipp, { type Message } from '@sealsystems/ipp';
import { listed } from '../../../core/index.ts';
import { oneLine, type Parcel } from '../parcel.ts';
import { type DefinitionOf } from '../shapes.ts';
import { Undelivered } from '../undelivered.ts';
import { type Carrier, NOBODY } from './carrier.ts';
import { quotable } from './connection.ts';
import { post } from './post.ts';

const WHO = 'The printer';
const BUSY = /^server-error-(busy|too-many-jobs)$/;
const PASSING =
  /timeout|busy|too-many-jobs|internal-error|unavailable|device-error|temporary|not-accepting|deactivated/;
const ABOUT_THE_DOCUMENT = /too-large|document-(format-error|unprintable)|job-canceled/;
/** A name has at most 255 bytes. */
const MAX_NAME = 80;

interface Abilities {
  readonly formats: readonly string[];
  readonly copies: number;
}

function httpUrl(uri: string): URL {
  const { protocol, hostname, port, pathname, search } = new URL(uri);
  return new URL(`${protocol === 'ipps:' ? 'https' : 'http'}://${hostname}:${port || 631}${pathname}${search}`);
}

function parsed(answer: Buffer): Message {
  try {
    const message = ipp.parse(answer);
    if (message.statusCode) return message;
  } catch {
    // Refused below.
  }
  throw new Undelivered(`${WHO} did not answer in IPP.`, { stopsAll: true });
}

function formatOf({ mediaType }: Parcel): string {
  return mediaType.split(';')[0].trim();
}

function refuseUnable({ formats, copies }: Abilities, parcel: Parcel): void {
  const unable = (why: string): Undelivered => new Undelivered(`${WHO} ${why}.`, { stopsAll: true });
  if (!formats.includes(formatOf(parcel))) {
    const others = formats.filter((format) => format !== 'application/octet-stream');
    throw unable(`does not take ${formatOf(parcel)}${others.length ? `, only ${oneLine(listed(others, 'and'))}` : ''}`);
  }
  if (parcel.copies > copies) throw unable(`cannot make ${parcel.copies} copies, only ${copies}`);
}

export function printerCarrier(definition: DefinitionOf<'printer'>, password: string, owner: string): Carrier {
  const { url, user, seconds, certificate, maxCopies, sides } = definition;
  const headers = {
    'Content-Type': 'application/ipp',
    ...(user && { Authorization: `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}` }),
  };
  let requests = 0;

  async function ask(operation: string, attributes: object, job?: object, parcel?: Parcel): Promise<Message> {
    const head = ipp.serialize({
      version: '1.1',
      operation,
      id: ++requests,
      'operation-attributes-tag': {
        'attributes-charset': 'utf-8',
        'attributes-natural-language': 'en',
        'printer-uri': new URL(url).href,
        'requesting-user-name': oneLine(owner, MAX_NAME),
        ...attributes,
      },
      'job-attributes-tag': job,
    });
    async function* body(): AsyncGenerator<Uint8Array> {
      yield head;
      if (parcel) yield* parcel.open();
    }
    const posting = { who: WHO, url: httpUrl(url), headers, body: body(), seconds, certificate, readsAnswer: true };
    return parsed((await post(posting)).answer);
  }

  function accepted(answer: Message): Message {
    const status = answer.statusCode ?? '';
    if (status.startsWith('successful')) return answer;
    const said = answer['operation-attributes-tag']?.['status-message'];
    const words = typeof said === 'string' ? `: ${quotable(said, user, password)}` : '';
    const trouble = { isPassing: PASSING.test(status), stopsAll: !ABOUT_THE_DOCUMENT.test(status) };
    throw new Undelivered(`${WHO} answered ${status}${words}.`, trouble);
  }

  async function askAbilities(): Promise<Abilities> {
    const wanted = { 'requested-attributes': ['document-format-supported', 'copies-supported'] };
    const told = accepted(await ask('Get-Printer-Attributes', wanted))['printer-attributes-tag'] ?? {};
    const range = told['copies-supported'];
    return {
      formats: [told['document-format-supported'] ?? []].flat().map(String),
      copies: Array.isArray(range) ? Number(range[1]) : 1,
    };
  }

  let abilities: Abilities | undefined;
  return {
    check({ copies }) {
      if (copies > maxCopies)
        throw new Undelivered(`${copies} copies are more than the destination's limit of ${maxCopies}.`);
      return Promise.resolve([NOBODY]);
    },
    async send(parcel, { signal }) {
      refuseUnable((abilities ??= await askAbilities()), parcel);
      const attributes = {
        'job-name': oneLine(parcel.fileName, MAX_NAME),
        // Or it might print one copy for two, and call that a success.
        'ipp-attribute-fidelity': true,
        'document-format': formatOf(parcel),
      };
      const job = { ...(parcel.copies > 1 && { copies: parcel.copies }), ...(sides && { sides }) };
      const until = Date.now() + seconds * 1000;
      // A printer without a queue is busy after each document of a burst, which must not use up the job's attempts.
      for (let pause = 50; ; pause = Math.min(pause * 2, 4000)) {
        const answer = await ask('Print-Job', attributes, Object.keys(job).length ? job : undefined, parcel);
        if (!BUSY.test(answer.statusCode ?? '') || Date.now() + pause > until)
          return `${WHO} took it as its job ${Number(accepted(answer)['job-attributes-tag']?.['job-id'])}.`;
        await sleep(pause, undefined, { signal });
      }
    },
  };
}
