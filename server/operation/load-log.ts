import type { Logger } from 'pino';

/** For code that a command runs too. Few commands log anything, and the logger is slow to load. */
export async function loadLog(): Promise<Logger> {
  return (await import('./log.ts')).log;
}
