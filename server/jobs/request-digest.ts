import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { asBlob } from '../store/blobs.ts';
import { type JobOrder } from './terms.ts';

const STEP_BYTES = 1 << 20;

function sorted(_: string, value: unknown): unknown {
  if (value === null || typeof value !== 'object' || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Equal for a request that is sent again. A client draws a new boundary each time, so a form's is left out. */
export async function requestDigest({
  body = new Uint8Array(),
  contentType = '',
  ...asked
}: JobOrder): Promise<string> {
  const hash = createHash('sha256').update(JSON.stringify(asked, sorted));
  const [, quoted, bare] = /^multipart\/.*?;\s*boundary=(?:"([^"]+)"|([^\s;]+))/i.exec(contentType) ?? [];
  const [bytes, boundary] = [asBlob(body), quoted || bare ? Buffer.from(`--${quoted || bare}`) : undefined];
  for (let [at, paused] = [0, 0]; at < bytes.length;) {
    const found = boundary ? bytes.subarray(at, at + STEP_BYTES + boundary.length - 1).indexOf(boundary) : -1;
    const end = at + (found < 0 ? STEP_BYTES : found);
    hash.update(bytes.subarray(at, end));
    at = end;
    if (boundary && found >= 0) {
      hash.update('--');
      at += boundary.length;
    }
    if (at - paused >= STEP_BYTES) paused = await setImmediate(at);
  }
  return hash.digest('hex');
}
