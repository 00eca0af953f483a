// The page's one way to its server's API.
import { type Diagnostic } from '../../core/index.ts';
import { saveAs } from '../controls/local-files.ts';
import { signInAgain } from './me.ts';
import { ApiError, away, refusal } from './refusal.ts';

export interface RequestOptions {
  /** Entries that are undefined or empty are left out. */
  readonly query?: Readonly<Record<string, string | number | boolean | undefined>>;
  readonly headers?: Readonly<Record<string, string>>;
  readonly signal?: AbortSignal;
  /** A 401 is an error like any other, and opens no sign-in. */
  readonly quietly?: boolean;
}

/** A path in which every value is one segment, whatever it holds: path`users/${name}/groups`. */
export function path(parts: TemplateStringsArray, ...values: (string | number)[]): string {
  return String.raw({ raw: parts }, ...values.map((value) => encodeURIComponent(value)));
}

export function withQuery(address: string, query: RequestOptions['query'] = {}): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '');
  const search = new URLSearchParams(given.map(([key, value]) => [key, String(value)])).toString();
  return search ? `${address}?${search}` : address;
}

function bodyOf(body: unknown, headers: RequestOptions['headers']): RequestInit {
  if (body === undefined || body instanceof FormData) return { body, headers };
  if (body instanceof Blob) return { body, headers: { 'Content-Type': 'application/octet-stream', ...headers } };
  if (typeof body === 'string') return { body, headers };
  return { body: JSON.stringify(body), headers: { 'Content-Type': 'application/json', ...headers } };
}

/** A successful response, or an `ApiError`. If the login has ended, the user signs in and the request is made again. */
export async function request(
  method: string,
  address: string,
  body?: unknown,
  { query, headers, signal, quietly }: RequestOptions = {},
): Promise<Response> {
  const send = (): Promise<Response> =>
    fetch(`api/v1/${withQuery(address, query)}`, { method, signal, ...bodyOf(body, headers) }).catch(() => {
      signal?.throwIfAborted();
      throw away();
    });
  let response = await send();
  if (response.status === 401 && !quietly && (await signInAgain())) response = await send();
  if (!response.ok) throw await refusal(response);
  return response;
}

async function json<T>(responding: Promise<Response>): Promise<T> {
  const text = await (await responding).text().catch(() => Promise.reject(away()));
  return (text ? JSON.parse(text) : undefined) as T;
}

function verb(method: string) {
  return <T = unknown>(address: string, body?: unknown, options?: RequestOptions): Promise<T> =>
    json(request(method, address, body, options));
}

/** Addresses are under /api/v1. A body goes as JSON, unless it is a text, a `Blob` or `FormData`. */
export const api = {
  get: <T>(address: string, options?: RequestOptions): Promise<T> => json(request('GET', address, undefined, options)),
  post: verb('POST'),
  put: verb('PUT'),
  patch: verb('PATCH'),
  delete: verb('DELETE'),
};

/** A body that breaks off is an error, and never a shorter file. */
export async function blobOf(responding: Promise<Response>): Promise<Blob> {
  return (await responding).blob().catch(() => Promise.reject(away()));
}

export async function download(responding: Promise<Response>, name: string): Promise<void> {
  saveAs(await blobOf(responding), name);
}

export function diagnosticsOf(thrown: unknown): readonly Diagnostic[] {
  if (thrown instanceof ApiError) return thrown.diagnostics;
  return [{ severity: 'error', code: 'page', message: thrown instanceof Error ? thrown.message : String(thrown) }];
}
