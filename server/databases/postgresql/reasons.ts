import { type Diagnostic, type FanfoldError, fault } from '../../../core/index.ts';

const CODE = 'cannot-connect';
const ENDED = 'the server ended it, or is not PostgreSQL';

/** The library's and the server's own words for these name the host, the user or the database. */
const REASONS: readonly (readonly [RegExp, string, 'may pass'?])[] = [
  [/^28|password|SASL/, 'the server does not accept its user and password from this machine'],
  [/^(3D000|42501)/, 'its database does not exist, or is closed to its user'],
  [/^(ENOTFOUND|EAI_AGAIN)/, 'its host is not known', 'may pass'],
  [/^ECONNREFUSED/, 'nothing listens at its host and port', 'may pass'],
  [/^(53|57P03)/, 'the server takes no more connections just now', 'may pass'],
  [/^(ETIMEDOUT|E\w+UNREACH)|timeout/, 'the server does not answer', 'may pass'],
  [/CERT|SSL|TLS/, "TLS failed. Check sslmode in its URL, and the server's certificate"],
  [/^ENOENT/, 'a socket or a certificate that its URL names does not exist'],
];

export function connectionFault(name: string, reason: string): FanfoldError {
  return fault(CODE, `The connection ${name} failed: ${reason}.`, { path: ['connection'] });
}

export function reasonOf(thrown: unknown): string {
  const { code = '', message } = thrown as NodeJS.ErrnoException;
  return REASONS.find(([pattern]) => pattern.test(`${code} ${message}`))?.[1] ?? ENDED;
}

/** Whether a connection failed because its server was away, rather than because it is set up wrongly. */
export function isServerAway({ code, message }: Diagnostic): boolean {
  const passing = [ENDED, ...REASONS.flatMap(([, reason, passes]) => (passes ? reason : []))];
  return code === CODE && passing.some((reason) => message.includes(reason));
}
