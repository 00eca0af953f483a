import { type Diagnostic } from '../../core/index.ts';

/** The server has refused a request or, with status 0, has not answered it. */
export class ApiError extends Error {
  readonly status: number;
  readonly code: string;
  readonly diagnostics: readonly Diagnostic[];
  /** The whole problem document. */
  readonly body?: object;

  constructor(status: number, diagnostics: readonly Diagnostic[], body?: object) {
    const first = diagnostics.find(({ severity }) => severity === 'error') ?? diagnostics[0];
    super(first.message);
    this.status = status;
    this.code = first.code;
    this.diagnostics = diagnostics;
    this.body = body;
  }
}

export function hasStatus(thrown: unknown, ...statuses: number[]): thrown is ApiError {
  return thrown instanceof ApiError && statuses.includes(thrown.status);
}

export function away(status = 0): ApiError {
  const message = status ? `The server cannot be reached (HTTP ${status}).` : 'The server does not answer.';
  return new ApiError(status, [{ severity: 'error', code: 'no-server', message }]);
}

/** What is no problem document comes from something on the way, such as a proxy. */
export async function refusal(response: Response): Promise<ApiError> {
  const { status } = response;
  const body = (await response.json().catch(() => undefined)) as { diagnostics?: Diagnostic[] } | undefined;
  if (body?.diagnostics?.length) return new ApiError(status, body.diagnostics, body);
  if (status !== 413) return away(status);
  return new ApiError(status, [{ severity: 'error', code: 'too-large', message: 'That is too large for the server.' }]);
}
