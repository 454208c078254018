// Keeps a copy of the venue page and its files, and answers from that copy first: at a door, a
// weak signal is worse than none. Each visit with a network refreshes the copy for the next.

interface WorkerEvent {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

// The project is typed for pages, so the little that differs in a service worker is declared here.
const worker = self as unknown as {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

const PAGE: string = worker.registration.scope;
const COPY = `vaxsim-venue-page ${PAGE}`;
const REFERENCE = /(?:\b(?:src|href)="|\burl\("?)([^")]+)/g;

async function download(url: string): Promise<Response> {
  const response = await fetch(url, { cache: "no-cache" });
  if (!response.ok || response.redirected) throw new Error(`${url} could not be fetched.`);
  return response;
}

/** The files that a page or style sheet needs, with those that they need in turn. */
async function filesFor(
  url: string,
  parent: Response,
  get: (url: string) => Promise<Response>,
): Promise<[string, Response][]> {
  const files: [string, Response][] = [];
  for (const [, reference] of (await parent.clone().text()).matchAll(REFERENCE)) {
    const { href } = new URL(reference, url);
    const file = await get(href);
    files.push([href, file], ...(href.endsWith(".css") ? await filesFor(href, file, get) : []));
  }
  return files;
}

async function refresh(): Promise<void> {
  const copy = await caches.open(COPY);
  const get = async (url: string): Promise<Response> => (await copy.match(url)) ?? download(url);
  const [earlier, page] = [await copy.match(PAGE), await download(PAGE)];
  const files = await filesFor(PAGE, page, get);
  // The earlier page may be loading at this moment, so its files stay until the next refresh.
  const inUse = [[PAGE], ...files, ...(earlier ? await filesFor(PAGE, earlier, get) : [])];
  for (const [url, file] of files) await copy.put(url, file);
  // The page goes in last, so that it never names a file that the copy lacks.
  await copy.put(PAGE, page);
  for (const { url } of await copy.keys()) {
    if (!inUse.some(([needed]) => needed === url)) await copy.delete(url);
  }
}

async function answer(request: Request, url: string): Promise<Response> {
  return (await caches.match(url, { cacheName: COPY, ignoreVary: true })) ?? fetch(request);
}

worker.addEventListener("install", (event) => {
  event.waitUntil(refresh().then(() => worker.skipWaiting()));
});
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const isPage = request.mode === "navigate";
  event.respondWith(answer(request, isPage ? PAGE : request.url));
  if (isPage) event.waitUntil(refresh().catch(() => undefined));
});

export {};
