import { type Context } from 'hono';
import { html } from 'hono/html';
import { FORMAT_NAMES } from '../../layouts/index.ts';
import { listSamples } from './samples.ts';

/** Links to each sample's report, and to the API's description. */
export async function startPage(context: Context): Promise<Response> {
  const rows = (await listSamples()).map(({ name, title }) => {
    const links = FORMAT_NAMES.map(
      (format) =>
        html`<td><a href="/api/v1/libraries/samples/notebooks/${name}/render?format=${format}">${format}</a></td>`,
    );
    return html`<tr>
      <td>${title}</td>
      <td><code>${name}</code></td>
      ${links}
    </tr>`;
  });
  context.header('Content-Security-Policy', "default-src 'none'; style-src 'unsafe-inline'");
  return context.html(
    html`<!doctype html>
      <html lang="en">
        <title>Fanfold</title>
        <style>
          body {
            font: 16px/1.6 system-ui;
            max-width: 56rem;
            margin: 3rem auto;
            color-scheme: light dark;
          }
          td {
            padding-right: 1rem;
          }
        </style>
        <h1>Fanfold</h1>
        <p>
          Post a notebook to <code>/api/v1/render</code>, as
          <a href="/api/v1/openapi.json">the API's description</a> says, or try a sample.
        </p>
        <table>
          ${rows}
        </table>
      </html>`,
  );
}
