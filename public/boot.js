// Starts the page, or says why it cannot start. The page and the solver download side by side.

import { keepOffline } from "./offline.js";
import { compile, fetchSmall, fetchWhole, newWorker, newWriter } from "./solvers.js";

/** The rest of the site is fetched only after this and the solver, so that those have a poor connection to themselves. */
const OFFLINE_DELAY_MILLISECONDS = 1500;

/** @param {string} reason */
function fail(reason) {
  const status = document.getElementById("loading-status");
  if (status) status.textContent = reason;
  document.getElementById("loading")?.classList.add("failed");
}

/** The smallest module that uses a 128-bit vector, as the solver does. */
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123];

async function start() {
  const progress = document.querySelector("progress");
  const [app, page] = await Promise.all([
    import("./rnought-app.js"),
    compile("rnought-app_bg.wasm", progress),
    fetchSmall(progress),
    // The charts measure their labels, so the fonts must be there first. Without them the system's will do.
    Promise.allSettled(["400", "600"].map((weight) => document.fonts.load(`${weight} 12px Inter`))),
  ]);
  await app.default({ module_or_path: page });
  app.start(newWorker, fetchWhole, () => import("./editor.js"), newWriter);
  // A frame or a private window may forbid it, and the page works without.
  const keep = () => (document.querySelector("#fetching:not([hidden])") ? later() : keepOffline().catch(() => {}));
  const later = () => void setTimeout(keep, OFFLINE_DELAY_MILLISECONDS);
  later();
}

if (typeof WebAssembly !== "object" || typeof Worker !== "function" || !WebAssembly.validate(new Uint8Array(SIMD_PROBE))) {
  fail(
    "Rnought computes in your browser with WebAssembly, which this one lacks or has turned off. " +
      "It needs Chrome 120, Firefox 121, Safari 16.4 or later.",
  );
} else {
  start().catch((error) => fail(`Rnought could not be loaded. Check the connection and reload the page. (${error})`));
}
