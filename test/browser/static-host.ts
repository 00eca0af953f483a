import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { ROOT } from '../support/command.ts';

/** The built folder from a server that knows nothing of it, under a sub-path. */
export async function staticHost() {
  const types = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };
  const server = createServer(async ({ url }, response) => {
    const path = url.replace(/\/$/, '/index.html').split('/tools/reports/')[1] ?? 'nothing';
    const content = await readFile(join(ROOT, 'dist/notebook', path)).catch(() => undefined);
    response.writeHead(content ? 200 : 404, { 'Content-Type': types[extname(path)] ?? 'application/octet-stream' });
    response.end(content);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => (server.close(), server.closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}/tools/reports/`, stop };
}
