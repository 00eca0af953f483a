// Keeps a copy of the built page, so that it works offline. The build fills in the two constants.
declare const FANFOLD_FILES: readonly string[];
declare const FANFOLD_BUILD: string;

/** The little of a service worker's world that this needs; its own types clash with the page's. */
interface Events {
  install: { waitUntil(work: Promise<unknown>): void };
  activate: Events['install'];
  fetch: { request: Request; respondWith(response: Promise<Response>): void };
}
const worker = self as unknown as {
  addEventListener<K extends keyof Events>(name: K, listener: (event: Events[K]) => void): void;
  clients: { claim(): Promise<void> };
  registration: { scope: string };
};

const { scope } = worker.registration;
const own = `${scope} ${FANFOLD_BUILD}`;
const addresses = new Set(FANFOLD_FILES.map((file) => new URL(file, scope).href));
/** What few reports need is kept once one has needed it: fallback fonts, their shaper, and the green-bar look's font. */
const ON_DEMAND = /\/(noto-|Noto|DejaVu|harfbuzz-|shaper-|SourceCodePro-[\w-]+\.ttf$)[^/]*$/;

// A new build waits until the old one's tabs are closed, since they may still load its parts.
worker.addEventListener('install', (event) =>
  event.waitUntil(
    caches.open(own).then((cache) => cache.addAll([...addresses].filter((address) => !ON_DEMAND.test(address)))),
  ),
);

worker.addEventListener('activate', (event) => {
  const dropOld = async (): Promise<void> => {
    for (const name of await caches.keys()) if (name.startsWith(`${scope} `) && name !== own) await caches.delete(name);
    await worker.clients.claim();
  };
  event.waitUntil(dropOld());
});

worker.addEventListener('fetch', (event) => {
  const { request } = event;
  const address = request.url.replace(/(index\.html)?([?#].*)?$/, '');
  if (request.method !== 'GET' || !addresses.has(address)) return;
  const fetchAndKeep = async (): Promise<Response> => {
    const response = await fetch(request);
    // A full store must not fail the report.
    if (response.ok && ON_DEMAND.test(address))
      await (await caches.open(own)).put(address, response.clone()).catch(() => {});
    return response;
  };
  const kept = async (): Promise<Response> =>
    (await caches.match(address, { cacheName: own, ignoreVary: true })) ?? fetchAndKeep();
  // The page itself is asked for first, so that a new release shows at once. Every other file has its content in its name.
  event.respondWith(
    address === scope ? fetch(request).then((response) => (response.ok ? response : kept()), kept) : kept(),
  );
});

export {};
