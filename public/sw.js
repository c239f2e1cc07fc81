// The service worker. Each build has a cache and a folder of its own, so old and new files never mix.
// `cargo xtask build` writes in the build's name and files, and puts this beside index.html.
/// <reference lib="webworker" />

const BUILD = "BUILD/";
const FILES = ["FILES"];

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { scope } = worker.registration;
// Other copies of the site may share this origin.
const PREFIX = `rnought ${scope} `;

async function fetchAll() {
  const page = await fetch(scope, { cache: "no-cache" });
  if (!page.ok || !(await page.clone().text()).includes(BUILD)) throw new Error("The server has a page of another build.");
  const cache = await caches.open(PREFIX + BUILD);
  await cache.addAll(FILES);
  // A copy, because a browser will not show a page that remembers a redirect.
  await cache.put(scope, new Response(page.body, page));
}

/** @param {Request} request */
async function answer(request) {
  const isPage = [scope, `${scope}index.html`].includes(request.url.split(/[?#]/)[0]);
  const own = await caches.match(isPage ? scope : request, { cacheName: PREFIX + BUILD, ignoreVary: true });
  // A tab that still runs an older build finds its files in that build's cache.
  return own ?? (isPage ? null : await caches.match(request, { ignoreVary: true })) ?? fetch(request);
}

/** Once the only open page runs this build, nothing needs the older ones. */
async function tidy() {
  const { installing, waiting } = worker.registration;
  // Tabs of other sites may share this origin.
  const tabs = (await worker.clients.matchAll({ includeUncontrolled: true })).filter((tab) => tab.url.startsWith(scope));
  if (installing || waiting || tabs.length > 1) return;
  const old = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== PREFIX + BUILD);
  await Promise.all(old.map((name) => caches.delete(name)));
}

worker.addEventListener("install", (event) => event.waitUntil(fetchAll()));
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("fetch", (event) => event.request.method === "GET" && event.respondWith(answer(event.request)));
worker.addEventListener("message", (event) => {
  if (event.data === "take over") worker.skipWaiting();
  else if (String(event.data).includes(BUILD)) event.waitUntil(tidy());
});
