import { type Diagnostic, FanfoldError, fault } from '../../core/index.ts';

/** What `read` makes of the answer of the page's own server. Its refusal, or its silence, is a `FanfoldError`. */
export async function askServerFor<T>(
  path: string,
  read: (response: Response) => Promise<T>,
  init?: RequestInit,
): Promise<T> {
  let response: Response;
  let body: unknown;
  try {
    response = await fetch(`/api/v1/${path}`, init);
    body = await (response.ok ? read(response) : response.json());
  } catch {
    init?.signal?.throwIfAborted();
    throw fault('no-server', 'The server does not answer. Start fanfold serve again, then press Ctrl+Enter.');
  }
  // A change that has problems or conflicts is an answer, which lists them.
  if (!response.ok && !Object.hasOwn(body as object, 'outcome'))
    throw new FanfoldError((body as { diagnostics: Diagnostic[] }).diagnostics);
  return body as T;
}

export function askServer<T>(path: string, init?: RequestInit): Promise<T> {
  return askServerFor(path, (response) => response.json() as Promise<T>, init);
}
