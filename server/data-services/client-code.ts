import { LIMIT_PASSED, OUTCOMES, USUAL_DIRECT_LIMIT, USUAL_PAGE_SIZE } from './terms.ts';

/** The part of a client that is the same for every service. */
export const CLIENT_CODE = `
export interface CallOptions {
  /** A result with more records is refused. For a direct call by default ${USUAL_DIRECT_LIMIT}. */
  limit?: number;
  /** One more condition that the records must meet. */
  narrow?: string;
  /** An ISO time that fixes the clock. */
  now?: string;
  /** Treat a warning as an error. */
  strict?: boolean;
  signal?: AbortSignal;
}

export interface PageOptions extends CallOptions {
  /** By default ${USUAL_PAGE_SIZE}. */
  pageSize?: number;
}

export interface Answer {
  outcome: ${OUTCOMES.map((each) => `"${each}"`).join(' | ')};
  transaction: string;
  /** The version of the notebook that ran. */
  version: number;
  /** The records of the whole result. */
  count: number;
  /** How many of them come before these. */
  offset: number;
  records: Row[];
  warnings: { code: string; message: string }[];
  cursor?: string;
  expiresAt?: string;
}

interface Problem {
  detail?: string;
  outcome?: "${LIMIT_PASSED}";
  diagnostics?: { severity: "error" | "warning"; code: string; message: string }[];
}

export class ServiceError extends Error {
  readonly status: number;
  /** Stable, such as "bad-input". "fields-changed" says that this file must be generated again. */
  readonly code: string | undefined;
  /** Set if the result is past a limit. */
  readonly outcome: Problem["outcome"];
  readonly diagnostics: NonNullable<Problem["diagnostics"]>;

  constructor(status: number, { detail, outcome, diagnostics = [] }: Problem) {
    super(detail ?? "The server answered with the status " + status + ".");
    this.name = "ServiceError";
    this.status = status;
    this.code = diagnostics.find(({ severity }) => severity === "error")?.code;
    this.outcome = outcome;
    this.diagnostics = diagnostics;
  }
}

interface Service {
  connection: Connection;
  version: number | undefined;
  path: string;
}

async function send({ connection, path }: Service, more: string, request: RequestInit): Promise<Response> {
  const { server, token, fetch: ask = fetch } = connection;
  const headers = { "Content-Type": "application/json", ...(token ? { Authorization: "Bearer " + token } : {}) };
  const response = await ask(server.replace(/\\/+$/, "") + "/api/v1/" + path + more, { ...request, headers });
  if (response.ok) return response;
  // A proxy's refusal may be no JSON.
  throw new ServiceError(response.status, ((await response.json().catch(() => null)) ?? {}) as Problem);
}

function fits(value: unknown, type: string, dimensions: number): boolean {
  if (dimensions) return Array.isArray(value) && value.every((each) => fits(each, type, dimensions - 1));
  return value === null || (type === "any" ? value !== undefined : typeof value === type);
}

/** The notebook or its data may have changed since this file was written, and Row must stay true. */
async function answerIn(response: Response): Promise<Answer> {
  const answer = (await response.json()) as Answer;
  for (const [name, type, dimensions] of FIELDS) {
    if (answer.records.every((row) => fits(row[name as keyof Row], type, dimensions))) continue;
    const message = "The field " + name + " is gone, or has another type. Generate the client again.";
    const diagnostics = [{ severity: "error" as const, code: "fields-changed", message }];
    throw new ServiceError(response.status, { detail: message, diagnostics });
  }
  return answer;
}

async function start(service: Service, mode: string, inputs: Inputs, options: PageOptions): Promise<Answer> {
  const { signal = null, ...rest } = options;
  // JSON has no word for these, and would send them as empty.
  for (const [name, value] of Object.entries<unknown>({ ...inputs }))
    if (typeof value === "number" && !Number.isFinite(value)) throw new RangeError("The input " + name + " is " + value + ".");
  const body = JSON.stringify({ ...rest, inputs, mode, version: service.version });
  return answerIn(await send(service, "", { method: "POST", body, signal }));
}

/** A page can be asked for again, so a broken connection or a restarting server does not end the loop. */
async function pageAt(service: Service, cursor: string, signal: AbortSignal | null): Promise<Answer> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await answerIn(await send(service, "/cursors/" + cursor, { signal }));
    } catch (thrown) {
      if (attempt === 4 || signal?.aborted || (thrown instanceof ServiceError && thrown.status < 502)) throw thrown;
      await new Promise((resolve) => setTimeout(resolve, 250 * 2 ** attempt));
    }
  }
}

async function* pages(service: Service, inputs: Inputs, options: PageOptions): AsyncGenerator<Answer, void> {
  let page = await start(service, "context", inputs, options);
  const first = page.cursor;
  try {
    for (;;) {
      const { cursor } = page;
      yield page;
      if (cursor === undefined) return;
      page = await pageAt(service, cursor, options.signal ?? null);
    }
  } finally {
    // If this fails, the result expires by itself.
    if (first !== undefined) await send(service, "/cursors/" + first, { method: "DELETE" }).catch(() => undefined);
  }
}
`;
