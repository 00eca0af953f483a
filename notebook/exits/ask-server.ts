import { type Diagnostic, FanfoldError, fault } from '../../core/index.ts';

/** The JSON that the page's own server answers with. Its refusal, or its silence, is a `FanfoldError`. */
export async function askServer<T>(path: string, init?: RequestInit): Promise<T> {
  let response: Response;
  let body: unknown;
  try {
    response = await fetch(`/api/v1/${path}`, init);
    body = await response.json();
  } catch {
    init?.signal?.throwIfAborted();
    throw fault('no-server', 'The server does not answer. Start fanfold serve again, then press Ctrl+Enter.');
  }
  if (!response.ok) throw new FanfoldError((body as { diagnostics: Diagnostic[] }).diagnostics);
  return body as T;
}
