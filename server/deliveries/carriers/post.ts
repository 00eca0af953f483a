// One HTTP request, for webhooks and printers. `fetch` could not trust a destination's own certificate.
import { request as plainRequest, type IncomingMessage, type OutgoingHttpHeaders, STATUS_CODES } from 'node:http';
import { request as secureRequest } from 'node:https';
import { Readable } from 'node:stream';
import { Undelivered } from '../undelivered.ts';
import { connectionFault, tlsOptions } from './connection.ts';

const MAX_ANSWER = 2 ** 20;
const MAX_WAIT_SECONDS = 3600;
/** Every other status is about the receiver, and would be the same for the next document. */
const ABOUT_THE_DOCUMENT = [400, 408, 409, 413, 415, 422, 500];

export interface Posting {
  /** As in "The printer". */
  readonly who: string;
  readonly url: URL;
  readonly headers: OutgoingHttpHeaders;
  readonly body: Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
  readonly seconds: number;
  readonly certificate?: string;
  /** Without it, the status is all that is waited for. */
  readonly readsAnswer?: boolean;
}

function waitAskedFor({ headers }: IncomingMessage): number | undefined {
  const text = headers['retry-after'] ?? '';
  const seconds = /^\d+$/.test(text) ? Number(text) : Math.ceil((Date.parse(text) - Date.now()) / 1000);
  return seconds > 0 ? Math.min(seconds, MAX_WAIT_SECONDS) : undefined;
}

function refusal(who: string, response: IncomingMessage, status: number): Undelivered {
  const redirect = status < 400 ? ', and a redirect is not followed' : '';
  return new Undelivered(`${who} answered ${`${status} ${STATUS_CODES[status] ?? ''}`.trim()}${redirect}.`, {
    isPassing: status === 408 || status === 429 || status >= 500,
    stopsAll: !ABOUT_THE_DOCUMENT.includes(status),
    retryAfter: waitAskedFor(response),
  });
}

/** Resolves only for a status of 2xx. */
export function post(posting: Posting): Promise<{ status: number; answer: Buffer }> {
  const { who, url, seconds } = posting;
  const options = { method: 'POST', headers: { 'User-Agent': 'Fanfold', ...posting.headers }, agent: false };
  const request =
    url.protocol === 'https:'
      ? secureRequest(url, { ...options, ...tlsOptions(posting.certificate) })
      : plainRequest(url, options);
  const body = Readable.from(posting.body, { objectMode: false });
  let timer: NodeJS.Timeout;
  return new Promise<{ status: number; answer: Buffer }>((resolve, reject) => {
    const broken = (thrown: unknown): void => reject(connectionFault(who, thrown));
    // Only what we send starts it anew, so that an answer cannot drip in for ever.
    timer = setTimeout(() => broken({ code: 'ETIMEDOUT' }), seconds * 1000);
    request.on('error', broken).on('response', (response) => {
      const [status, chunks] = [response.statusCode ?? 0, [] as Buffer[]];
      response.on('error', broken);
      if (status >= 300) return reject(refusal(who, response, status));
      const end = (): void => resolve({ status, answer: Buffer.concat(chunks) });
      if (!posting.readsAnswer) return end();
      let size = 0;
      response.on('end', end).on('data', (chunk: Buffer) => {
        chunks.push(chunk);
        if ((size += chunk.length) > MAX_ANSWER) end();
      });
    });
    body.on('error', reject).pipe(request);
    body.on('data', () => timer.refresh());
  }).finally(() => {
    clearTimeout(timer);
    body.destroy();
    request.destroy();
  });
}
