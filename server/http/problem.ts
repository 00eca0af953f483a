import { STATUS_CODES } from 'node:http';
import { type Diagnostic, error, isError } from '../../core/index.ts';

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

  response(): Response {
    const { status, message: detail, diagnostics } = this;
    const body = JSON.stringify(
      { type: 'about:blank', title: STATUS_CODES[status], status, detail, diagnostics },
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

export function busy(): Problem {
  return problem(503, 'busy', 'Too many reports are waiting. Try again shortly.', { 'Retry-After': '2' });
}
