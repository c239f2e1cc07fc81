// Starts the page, or says why it cannot start. The page and the solver download side by side.

import { keepOffline } from "./offline.js";

/** The rest of the site is fetched only after this, so that the first view has a poor connection to itself. */
const OFFLINE_DELAY_MILLISECONDS = 1500;

/** @param {string} reason */
function fail(reason) {
  const status = document.getElementById("loading-status");
  if (status) status.textContent = reason;
  document.getElementById("loading")?.classList.add("failed");
}

/** The smallest module that uses a 128-bit vector, as the solver does. */
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123];

/** @param {string} file */
async function compile(file) {
  const response = await fetch(new URL(file, import.meta.url));
  if (!response.ok) throw new Error(`${file}: ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}

/** @type {Map<string, Promise<WebAssembly.Module>>} */
const solvers = new Map();

/** Compiles a solver once, unless that fails. @param {string} name */
function solver(name) {
  const module = solvers.get(name) ?? compile(`${name}_bg.wasm`);
  solvers.set(name, module);
  module.catch(() => solvers.delete(name));
  return module;
}

/** @param {boolean} core Whether the small solver will do. */
function newWorker(core) {
  const name = core ? "rnought-core" : "rnought-full";
  const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  solver(name).then(
    (module) => worker.postMessage({ name, module }),
    () => worker.dispatchEvent(new Event("error")),
  );
  return worker;
}

async function start() {
  const [app, page] = await Promise.all([
    import("./rnought-app.js"),
    compile("rnought-app_bg.wasm"),
    solver("rnought-core"),
    // The charts measure their labels, so the fonts must be there first. Without them the system's will do.
    Promise.allSettled(["400", "600"].map((weight) => document.fonts.load(`${weight} 12px Inter`))),
  ]);
  await app.default({ module_or_path: page });
  app.start(newWorker, () => import("./editor.js"));
  // A frame or a private window may forbid it, and the page works without.
  setTimeout(() => keepOffline().catch(() => {}), OFFLINE_DELAY_MILLISECONDS);
}

if (typeof WebAssembly !== "object" || typeof Worker !== "function" || !WebAssembly.validate(new Uint8Array(SIMD_PROBE))) {
  fail(
    "Rnought computes in your browser with WebAssembly, which this one lacks or has turned off. " +
      "It needs Chrome 120, Firefox 121, Safari 16.4 or later.",
  );
} else {
  start().catch((error) => fail(`Rnought could not be loaded. Check the connection and reload the page. (${error})`));
}
