import { type Form, type Maintained, type MaintenanceKind } from '../../core/index.ts';
import { routeOf } from '../libraries/addresses.ts';
import { runShelf } from '../maintenance/shelves.ts';
import { type MaintenanceSource } from '../maintenance/source.ts';
import { api } from '../team/api.ts';
import { hasStatus } from '../team/refusal.ts';
import { fileChanged } from '../user-files/changes.ts';
import { routeOf as userFileRoute } from '../user-files/routes.ts';
import { type Order } from './order.ts';

let runs = 0;

/** A saved notebook's maintenance transaction, which the server runs with the inputs as they are now. */
export function formSource(order: Order, kind: MaintenanceKind): MaintenanceSource {
  const { outline, transaction } = order;
  const query = { ...Object.fromEntries(order.link()), version: outline.shown };
  const files = [...order.files];
  const parts = (asked?: object): FormData => {
    const form = new FormData();
    for (const [name, file] of files) form.set(`file.${name}`, file);
    if (asked) form.set('order', JSON.stringify(asked));
    return form;
  };
  // An input that is emptied on purpose must reach the server, so the link is written out whole.
  const address = (route: string, more: object = {}): string =>
    `${routeOf(outline)}/${route}?${new URLSearchParams(Object.entries({ ...query, ...more }).map(([key, value]) => [key, String(value)]))}`;
  return {
    shelf: runShelf(outline, transaction?.name ?? '', kind),
    version: String(runs++),
    form(offset, limit) {
      const route = address('form', { offset, limit });
      return files.length ? api.post<Form>(route, parts()) : api.get<Form>(route);
    },
    async send({ idempotencyKey, ...asked }) {
      const headers = idempotencyKey ? { 'Idempotency-Key': idempotencyKey } : undefined;
      try {
        return await api.post<Maintained>(address('apply'), files.length ? parts(asked) : asked, { headers });
      } catch (thrown) {
        if (hasStatus(thrown, 409, 422) && thrown.body && 'outcome' in thrown.body) return thrown.body as Maintained;
        throw thrown;
      }
    },
    undo: ({ file, revision }) => api.post(`${userFileRoute(file)}/undo`, { revision }),
    // Whether it is a user file or a table, only the server knows.
    changed: (file) => [{ userFile: file }, { shared: file }].forEach(fileChanged),
  };
}
