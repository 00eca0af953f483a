import { STATUS_CODES } from 'node:http';
import { type Diagnostic, error, type FanfoldError, isError } from '../../core/index.ts';
import { type Reason, Refused } from '../rights/refused.ts';

/** A request that ends in an RFC 9457 problem document. */
export class Problem extends Error {
  readonly status: number;
  readonly diagnostics: readonly Diagnostic[];
  readonly headers: Readonly<Record<string, string>>;

  constructor(status: number, diagnostics: readonly Diagnostic[], headers: Readonly<Record<string, string>> = {}) {
    super((diagnostics.find(isError) ?? diagnostics[0]).message);
    this.status = status;
    this.diagnostics = diagnostics;
    this.headers = headers;
  }

  /** `members` extend the document. */
  response(members: object = {}): Response {
    const { status, message: detail, diagnostics } = this;
    const body = JSON.stringify(
      { type: 'about:blank', title: STATUS_CODES[status], status, detail, ...members, diagnostics },
      null,
      2,
    );
    return new Response(`${body}\n`, {
      status,
      headers: { ...this.headers, 'Content-Type': 'application/problem+json' },
    });
  }
}

export function problem(
  status: number,
  code: string,
  message: string,
  headers?: Readonly<Record<string, string>>,
): Problem {
  return new Problem(status, [error(code, message)], headers);
}

const STATUSES: Readonly<Record<Reason, number>> = {
  malformed: 400,
  'signed-out': 401,
  forbidden: 403,
  unknown: 404,
  conflict: 409,
  gone: 410,
  stale: 412,
  'needs-condition': 428,
  throttled: 429,
  unavailable: 503,
};

/** What a service has thrown. Unless it gives a reason, it is a fault in a notebook or its data. */
export function problemOf(thrown: FanfoldError): Problem {
  const status = thrown instanceof Refused ? STATUSES[thrown.reason] : 422;
  return new Problem(status, thrown.diagnostics, status === 401 ? { 'WWW-Authenticate': 'Bearer' } : {});
}

export function busy(): Problem {
  return problem(503, 'busy', 'Too many reports are waiting. Try again shortly.', { 'Retry-After': '2' });
}

export function storeLost(trouble: string): Problem {
  return problem(503, 'store-lost', trouble, { 'Retry-After': '10' });
}
