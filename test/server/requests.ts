// A client for the servers that the tests start.
import { request } from 'node:http';
import { expect, vi } from 'vitest';

export function render(url, body, query = '', init = {}) {
  return fetch(`${url}/api/v1/render?${query}`, { method: 'POST', body, ...init });
}

/** A multipart form. A part is a text, or `[content, file name]`. */
export function form(parts) {
  const data = new FormData();
  for (const [name, part] of Object.entries(parts)) {
    if (Array.isArray(part)) data.append(name, new Blob([part[0]]), part[1]);
    else data.append(name, part);
  }
  return data;
}

/** Checks that a response is a problem document with this status and code, and returns the document. */
export async function expectProblem(response, status, code) {
  expect([response.status, response.headers.get('Content-Type')]).toEqual([status, 'application/problem+json']);
  const problem = await response.json();
  expect(problem).toMatchObject({ type: 'about:blank', title: expect.any(String), status });
  expect(problem.diagnostics).toContainEqual(
    expect.objectContaining({ severity: 'error', code, message: problem.detail }),
  );
  return problem;
}

/** For what fetch will not do: any header, and a chosen connection. A body that is a list goes in chunks. */
export function rawRequest(url, options, body = []) {
  return new Promise((resolve, reject) => {
    const sent = request(url, { agent: false, ...options }, async (reply) => {
      const bytes = Buffer.concat(await reply.toArray());
      resolve(new Response(bytes.length ? bytes : null, { status: reply.statusCode, headers: reply.headers }));
    });
    sent.on('error', reject);
    for (const chunk of body) sent.write(chunk);
    sent.end();
  });
}

/** Retries until `attempt` stops throwing. It gives up well before the server would free a stalled worker itself. */
export function eventually(attempt) {
  return vi.waitFor(attempt, { timeout: 40_000, interval: 50 });
}
