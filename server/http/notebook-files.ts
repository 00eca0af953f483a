import { readdir, readFile } from 'node:fs/promises';
import { extname, join, relative, sep } from 'node:path';
import { type MiddlewareHandler } from 'hono';
import { packageRoot } from '../files/installation.ts';
import { ELEMENT_PATH } from '../sign-in/embedding.ts';

const FOLDER = join(packageRoot(), 'dist', 'notebook');
const ELEMENT = join(packageRoot(), 'dist', 'lib', 'notebook', 'element', 'report-element.js');

const MEDIA_TYPES: Readonly<Record<string, string | undefined>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.csv': 'text/csv; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.icc': 'application/vnd.iccprofile',
  '.wasm': 'application/wasm',
  '.ttf': 'font/ttf',
  '.otf': 'font/otf',
  '.woff': 'font/woff',
  '.woff2': 'font/woff2',
};

/** The page carries its strict policy itself; only a header can say this. */
const PAGE_POLICY = "frame-ancestors 'none'";
/** A worker takes the policy of its own script. The engine generates code, and needs nothing else. */
const WORKER_POLICY = "default-src 'none'; script-src 'self' 'unsafe-eval'; connect-src 'self'";

/** Only what the build made can be asked for, so no path is ever taken from a request. */
async function listFiles(): Promise<Map<string, string>> {
  const entries = await readdir(FOLDER, { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile()).map(({ parentPath, name }) => join(parentPath, name));
  return new Map([
    ['/', join(FOLDER, 'index.html')],
    [ELEMENT_PATH, ELEMENT],
    ...files.map((file) => [`/${relative(FOLDER, file).replaceAll(sep, '/')}`, file] as const),
  ]);
}

/** Serves the built notebook, and the custom element. */
export function notebookFiles(isTeam = false): MiddlewareHandler {
  const mark = `<meta name="fanfold-server" />${isTeam ? '<meta name="fanfold-team" />' : ''}`;
  let files: Promise<Map<string, string>> | undefined;
  return async (context, next) => {
    const { path, method } = context.req;
    const file =
      path.startsWith('/api/') || !['GET', 'HEAD'].includes(method)
        ? undefined
        : (await (files ??= listFiles())).get(path);
    if (!file) return next();
    const [content, isPage] = [await readFile(file), extname(file) === '.html'];
    return context.body(isPage ? content.toString().replace('<title>', `${mark}<title>`) : content, 200, {
      'Content-Type': MEDIA_TYPES[extname(file)] ?? 'application/octet-stream',
      'Content-Security-Policy': isPage ? PAGE_POLICY : WORKER_POLICY,
      'Cache-Control': path.startsWith('/assets/') ? 'public, max-age=31536000, immutable' : 'no-cache',
    });
  };
}
