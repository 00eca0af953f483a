// The huge report's client: URL NOTEBOOK [OUTPUT]. It prints the report's hash. In a process of its own, it cannot
// delay the clock of the small ones.
import { createHash } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { request } from 'node:http';

const [url, notebook, output] = process.argv.slice(2);
const response = await new Promise((resolve, reject) =>
  request(url, { method: 'POST' }, resolve).on('error', reject).end(notebook),
);
if (response.statusCode !== 200) throw new Error(`The huge report got status ${response.statusCode}.`);
const [hash, file] = [createHash('sha256'), output && createWriteStream(output)];
for await (const chunk of response) {
  hash.update(chunk);
  if (file) file.write(chunk);
}
if (file) file.end();
console.log(hash.digest('hex'));
