// The huge report's client. For each order from its parent, it downloads the report and answers with its hash. In a
// process of its own, it cannot delay the clock of the small ones.
import { createHash } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { request } from 'node:http';
import { finished } from 'node:stream/promises';

process.on('message', async ({ url, notebook, output, timeout }) => {
  const response = await new Promise((resolve, reject) =>
    request(url, { method: 'POST', signal: AbortSignal.timeout(timeout) }, resolve)
      .on('error', reject)
      .end(notebook),
  );
  if (response.statusCode !== 200) throw new Error(`The huge report got status ${response.statusCode}.`);
  const [hash, file] = [createHash('sha256'), output && createWriteStream(output)];
  for await (const chunk of response) {
    hash.update(chunk);
    if (file) file.write(chunk);
  }
  if (file) await finished(file.end());
  process.send(hash.digest('hex'));
});
