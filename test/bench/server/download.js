// The huge report's client: URL NOTEBOOK OUTPUT. In a process of its own, it cannot delay the clock of the small ones.
import { createWriteStream } from 'node:fs';
import { request } from 'node:http';
import { pipeline } from 'node:stream/promises';

const [url, notebook, output] = process.argv.slice(2);
const response = await new Promise((resolve, reject) =>
  request(url, { method: 'POST' }, resolve).on('error', reject).end(notebook),
);
if (response.statusCode !== 200) throw new Error(`The huge report got status ${response.statusCode}.`);
await pipeline(response, createWriteStream(output));
