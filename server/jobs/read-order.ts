import { type Context } from 'hono';
import { problem } from '../http/problem.ts';
import { flagIn, orderIn, RENDER_KEYS, renderChoices, versionIn } from '../http/render-query.ts';
import { type JobOrder } from './terms.ts';

const JOB_KEYS = ['library', 'notebook', 'version', 'template', 'destination', 'skipEmpty', 'apply'];
const APPLY_KEYS = ['transaction', 'narrow', 'now', 'strict', 'dryRun', 'seen', 'all', 'offset', 'limit'];

/** All of an order but its body. */
export function jobOrderIn(context: Context): JobOrder {
  const query = new URL(context.req.url).searchParams;
  const apply = flagIn(query, 'apply');
  const { format, ...choices } = renderChoices(context, [...(apply ? APPLY_KEYS : RENDER_KEYS), ...JOB_KEYS]);
  const [library, name, template, destination] = ['library', 'notebook', 'template', 'destination'].map(
    (key) => query.get(key) ?? undefined,
  );
  const [version, { idempotencyKey, ...order }] = [versionIn(context), orderIn(context)];
  const isStored = library !== undefined && name !== undefined;
  if (!isStored && (library ?? name ?? version) !== undefined)
    throw problem(400, 'bad-query', 'A stored notebook needs both library and notebook.');
  return {
    notebook: isStored ? { library, name, version } : undefined,
    contentType: context.req.header('Content-Type') ?? '',
    // A template's format goes before Accept, but not before the query's.
    ...(query.has('format') ? { choices: { ...choices, format } } : { choices, usualFormat: format }),
    order,
    apply,
    template,
    destination,
    skipEmpty: flagIn(query, 'skipEmpty'),
    idempotencyKey,
  };
}
