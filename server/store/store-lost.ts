const LOST = 'The store does not answer';

/** The connection to the store was refused or lost. It is nobody's bug, and the same work may succeed later. */
export class StoreLost extends Error {
  readonly code?: string;

  constructor(cause: NodeJS.ErrnoException) {
    super(`${LOST}: ${cause.message || cause.code}`, { cause });
    this.code = cause.code;
  }
}

/** By its message, since an error that has crossed threads keeps no more. */
export function isStoreLost(thrown: unknown): boolean {
  return thrown instanceof Error && thrown.message.startsWith(`${LOST}: `);
}
