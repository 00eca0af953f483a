import { ReadableStream } from 'node:stream/web';
import { type Context } from 'hono';
import { type Api } from '../http/api.ts';
import { fileHeaders } from '../http/file-headers.ts';
import { refusal } from '../http/openapi.ts';
import { problem } from '../http/problem.ts';
import { JOB } from '../rights/rules.ts';
import { type ByteRange, readSpool } from '../spools/spools.ts';
import { documentOf, documentsOf, outputOf, readDocument } from './output.ts';
import { DOCUMENT_PAGE, documentQuery, FILE_ANSWER, NO_OUTPUT } from './schemas.ts';

const PATH = '/api/v1/jobs/{id}';

/** One range of bytes. As RFC 9110 allows, any other kind gets the whole. */
function rangeIn({ req }: Context, size: number, etag: string): Required<ByteRange> | undefined {
  const [, from = '', to = ''] = /^bytes=(\d*)-(\d*)$/.exec(req.header('Range') ?? '') ?? [];
  if (!(from || to) || (from && to && Number(to) < Number(from)) || (req.header('If-Range') ?? etag) !== etag)
    return undefined;
  const offset = from ? Number(from) : Math.max(0, size - Number(to));
  if (offset < size) return { offset, length: (from && to ? Math.min(size, Number(to) + 1) : size) - offset };
  throw problem(416, 'bad-range', `The output has only ${size} bytes.`, { 'Content-Range': `bytes */${size}` });
}

function fileReply({ req }: Context, read: () => AsyncIterable<Uint8Array>, init: ResponseInit): Response {
  return new Response(req.method === 'HEAD' ? null : (ReadableStream.from(read()) as BodyInit), init);
}

export function jobOutputRoutes(api: Api): void {
  api.route(
    {
      method: 'get',
      path: `${PATH}/output`,
      rule: JOB,
      id: 'jobOutput',
      summary: "A job's report, or the zip archive of its burst. A Range header resumes it",
      responses: { 200: FILE_ANSWER, 206: FILE_ANSWER, ...NO_OUTPUT, 416: refusal('The range is past its end.') },
    },
    async ({ context, caller, params }) => {
      const output = await outputOf(caller, params.id);
      const [{ size }, etag] = [output, `"${params.id}"`];
      const range = rangeIn(context, size, etag);
      const headers = {
        ...fileHeaders(output),
        'Accept-Ranges': 'bytes',
        ETag: etag,
        'Fanfold-Warnings': String(output.warnings),
        'Content-Length': String(range?.length ?? size),
        ...(range && { 'Content-Range': `bytes ${range.offset}-${range.offset + range.length - 1}/${size}` }),
      };
      return fileReply(context, () => readSpool(caller.store, output, range), { status: range ? 206 : 200, headers });
    },
  );
  api.route(
    {
      method: 'get',
      path: `${PATH}/documents`,
      rule: JOB,
      id: 'listJobDocuments',
      summary: "The documents in a job's output",
      query: documentQuery,
      responses: { 200: DOCUMENT_PAGE, ...NO_OUTPUT },
    },
    async ({ caller, params, query: { after, limit } }) => {
      const output = await outputOf(caller, params.id);
      const documents = (await documentsOf(caller.store, output, after, limit)).map(
        ({ number, label, fileName, mediaType, records, to }) => ({ number, label, fileName, mediaType, records, to }),
      );
      return { documents, next: after + limit < output.documents ? after + limit : undefined };
    },
  );
  api.route(
    {
      method: 'get',
      path: `${PATH}/documents/{number}`,
      rule: JOB,
      id: 'jobDocument',
      summary: "One document of a job's output",
      responses: { 200: FILE_ANSWER, ...NO_OUTPUT },
    },
    async ({ context, caller, params }) => {
      const output = await outputOf(caller, params.id);
      const document = await documentOf(caller.store, output, params.number);
      const headers = {
        ...fileHeaders(document),
        // A chunked reply that breaks off lacks its last chunk, so no client can take it for whole.
        ...(document.deflated ? { 'Transfer-Encoding': 'chunked' } : { 'Content-Length': String(document.length) }),
      };
      return fileReply(context, () => readDocument(caller.store, output, document), { headers });
    },
  );
}
