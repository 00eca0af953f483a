import { once } from 'node:events';
import { createServer } from 'node:http';

/** Another site, on loopback. Its every path gives the markup in `body`, with the `headers`. */
export async function startHostPage() {
  const host = { body: '', headers: {} };
  const server = createServer((_, response) => {
    response.writeHead(200, { 'Content-Type': 'text/html; charset=utf-8', ...host.headers });
    response.end(`<!doctype html><html lang="en"><title>Intranet</title><main><h1>Intranet</h1>${host.body}</main>`);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  host.origin = `http://127.0.0.1:${server.address().port}`;
  host.stop = () => (server.close(), server.closeAllConnections());
  return host;
}
