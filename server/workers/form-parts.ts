import { type FanfoldError, fault } from '../../core/index.ts';
import { type NamedBytes } from '../../datasets/index.ts';

/** The code of a fault in the request itself, rather than in its notebook or data. */
export const BAD_REQUEST = 'bad-request';

export function badRequest(message: string): FanfoldError {
  return fault(BAD_REQUEST, message);
}

/** The parts that a route takes, and how a refusal lists them. */
export interface Taken {
  readonly has: (key: string) => boolean;
  readonly words: string;
}

/** The parts of a multipart form by their names. Undefined if the body is something else. */
export async function formParts(
  body: Uint8Array<ArrayBuffer>,
  contentType: string,
  taken: Taken,
): Promise<Map<string, NamedBytes> | undefined> {
  if (!/^multipart\/form-data/i.test(contentType)) return undefined;
  const form = await new Response(body, { headers: { 'Content-Type': contentType } }).formData().catch(() => {
    throw badRequest('The body is not the multipart form that its Content-Type says.');
  });
  const parts = new Map<string, NamedBytes>();
  for (const [key, value] of form as unknown as Iterable<[string, string | File]>) {
    if (parts.has(key)) throw badRequest(`The form has two parts named ${key}.`);
    if (!taken.has(key)) throw badRequest(`The form has a part ${key}, but takes only ${taken.words}.`);
    // A part with no file name has been decoded as UTF-8 already, and any other byte is lost.
    if (typeof value === 'string' && value.includes('\ufffd'))
      throw badRequest(`The part ${key} is not UTF-8. Send it as a file, with a file name.`);
    const bytes =
      typeof value === 'string' ? new TextEncoder().encode(value) : new Uint8Array(await value.arrayBuffer());
    parts.set(key, { name: typeof value === 'string' || ['', 'blob'].includes(value.name) ? key : value.name, bytes });
  }
  return parts;
}
