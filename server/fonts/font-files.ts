import { type MiddlewareHandler } from 'hono';
import { fontsWith } from './fonts.ts';

/** Gives the page the operator's fonts, so that its PDFs are like the server's. Only listed files can be asked for. */
export function addedFontFiles(folder: string | undefined): MiddlewareHandler {
  const fonts = fontsWith(folder);
  return async (context, next) => {
    const { path, method } = context.req;
    if (method !== 'GET' || !['/fonts/list', '/fonts/file'].includes(path)) return next();
    const listed = await fonts.listAdded();
    if (path === '/fonts/list') return context.json(listed, 200, { 'Cache-Control': 'no-cache' });
    const font = listed.find(({ file }) => file === context.req.query('name'));
    if (!font) return next();
    const bytes = (await fonts.added(font.file)) as Uint8Array<ArrayBuffer>;
    return context.body(bytes, 200, { 'Content-Type': 'application/octet-stream', 'Cache-Control': 'no-cache' });
  };
}
