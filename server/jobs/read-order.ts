import { type Context } from 'hono';
import { problem } from '../http/problem.ts';
import { checked } from '../http/read-request.ts';
import { flagIn, orderIn, RENDER_KEYS, renderChoices, versionIn } from '../http/render-query.ts';
import { destinationSchema } from '../job-templates/shapes.ts';
import { DESTINATION_KEYS } from './schemas.ts';
import { type JobOrder } from './terms.ts';

const JOB_KEYS = ['library', 'notebook', 'version', 'template', 'destination', 'skipEmpty', 'apply'];
const APPLY_KEYS = ['transaction', 'narrow', 'now', 'strict', 'dryRun', 'seen', 'all', 'offset', 'limit'];

function destinationIn(query: URLSearchParams): JobOrder['destination'] {
  const name = query.get('destination') ?? undefined;
  if (!DESTINATION_KEYS.some((key) => query.has(key))) return name;
  const [to, subject, message, fileName, copies] = DESTINATION_KEYS.map((key) => query.get(key) ?? undefined);
  const keys = {
    name,
    to: to
      ?.split(/[,;]/)
      .map((each) => each.trim())
      .filter(Boolean),
    subject,
    message,
    fileName,
    copies: copies === undefined ? undefined : Number(copies),
    zip: flagIn(query, 'destination.zip'),
  };
  // A key that is not given must leave the template's and the notebook's as it is.
  const given = Object.fromEntries(Object.entries(keys).filter(([, value]) => value !== undefined));
  return checked(destinationSchema, given, 'bad-query');
}

/** All of an order but its body. */
export function jobOrderIn(context: Context): JobOrder {
  const query = new URL(context.req.url).searchParams;
  const apply = flagIn(query, 'apply');
  const { format, ...choices } = renderChoices(context, [
    ...(apply ? APPLY_KEYS : RENDER_KEYS),
    ...JOB_KEYS,
    ...DESTINATION_KEYS,
  ]);
  const [library, name, template] = ['library', 'notebook', 'template'].map((key) => query.get(key) ?? undefined);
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
    destination: destinationIn(query),
    skipEmpty: flagIn(query, 'skipEmpty'),
    idempotencyKey,
  };
}
