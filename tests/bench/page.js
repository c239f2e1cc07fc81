// What a user feels: the first download, memory over a long lecture, and the wait for long jobs.
import { brotliCompressSync } from "node:zlib";
import { settled } from "../support/browser.js";

export async function open(page, site, fragment) {
  await page.goto("about:blank");
  await page.goto(`${site.url}#${fragment}`);
  await settled(page);
}

/** The whole solver is held back, to show that the charts and the sliders' tracks do without it. */
export async function download({ page, site, report }) {
  const kilobytes = () => [...site.served.values()].reduce((sum, body) => sum + brotliCompressSync(body).length, 0) / 1000;
  const held = new Promise((resolve) => page.route("**/rnought-full_bg.wasm", resolve));
  await page.goto(site.url);
  await page.locator(".workbench:has(.bands span):has(.apply) .over-time canvas[data-points]").waitFor();
  const first = kilobytes();
  report("First view, with brotli", `${first.toFixed(0)} KB`, "450 KB", first <= 450);
  await (await held).continue();
  await settled(page);
  report("  then the whole solver", `${(kilobytes() - first).toFixed(0)} KB`);
}

/** Moves a slider, each time until every canvas of `selector` has been drawn again. */
function moves({ name, selector, count }) {
  const slider = document.querySelector(`input[type=range][name=${name}]`);
  const prototype = CanvasRenderingContext2D.prototype;
  const clear = prototype.clearRect;
  const move = (step) =>
    new Promise((resolve) => {
      const waiting = new Set(document.querySelectorAll(selector));
      prototype.clearRect = function (...area) {
        clear.apply(this, area);
        if (waiting.delete(this.canvas) && waiting.size === 0) resolve();
      };
      slider.value = slider.max * (0.5 + 0.45 * Math.sin(0.07 * step + 0.3));
      slider.dispatchEvent(new Event("input", { bubbles: true }));
    });
  return (async () => {
    for (let step = 0; step < count; step++) await move(step);
    prototype.clearRect = clear;
    slider.dispatchEvent(new Event("change", { bubbles: true }));
  })();
}

const EXPLORE = ".over-time canvas, .r0-card canvas";

/** The page's JavaScript heap, and the WebAssembly memory of the page and of every worker. */
export async function megabytes(page) {
  const devtools = await page.context().newCDPSession(page);
  const build = await page.evaluate(() => new URL(".", document.querySelector("script[src]").src).href);
  // A solver that a worker has not loaded has no memory yet.
  const wasmBytes = async (urls) => {
    const modules = await Promise.all(urls.map((url) => import(url)));
    const started = await Promise.allSettled(modules.map(async (module) => module.initSync().memory.buffer.byteLength));
    return started.reduce((sum, outcome) => sum + (outcome.value ?? 0), 0);
  };
  await devtools.send("HeapProfiler.collectGarbage");
  const workers = page.workers().map((worker) => worker.evaluate(wasmBytes, [`${build}rnought-core.js`, `${build}rnought-full.js`]));
  const sizes = await Promise.all([page.evaluate(wasmBytes, [`${build}rnought-app.js`]), ...workers]);
  return sizes.reduce((sum, size) => sum + size, (await devtools.send("Runtime.getHeapUsage")).usedSize) / 1e6;
}

export async function memory({ page, site, report }) {
  await open(page, site, "");
  const megabytesAfter = async (count) => {
    await page.evaluate(moves, { name: "k1", selector: EXPLORE, count });
    await settled(page);
    return megabytes(page);
  };
  const [before, after] = [await megabytesAfter(1000), await megabytesAfter(10_000)];
  report("Memory over 10,000 moves", `${before.toFixed(1)} to ${after.toFixed(1)} MB`, "a rise under 10%", after < 1.1 * before);
}

/** Milliseconds from a change of the address until all is computed and drawn, with the solver already loaded. */
export async function timeOf(page, fragment) {
  const start = performance.now();
  await page.evaluate((fragment) => new Promise((resolve) => {
    new MutationObserver(resolve).observe(document.querySelector(".app"), { attributeFilter: ["aria-busy"] });
    location.hash = fragment;
  }).then(() => {}), fragment);
  await settled(page);
  return performance.now() - start;
}

export async function control({ page, site, report }) {
  await open(page, site, "model=treatment-education&view=equilibria");
  const time = await timeOf(page, "model=treatment-education&view=control");
  report("The thesis's control problem, to the drawn tab", `${time.toFixed(0)} ms`, "1 s", time < 1000);
}

export async function workers({ page, site, report }) {
  const [times, most] = [[], await page.evaluate(() => Math.min(navigator.hardwareConcurrency, 6))];
  for (const count of [1, most]) {
    await page.addInitScript((value) => Object.defineProperty(navigator, "hardwareConcurrency", { value, configurable: true }), count);
    await open(page, site, "model=treatment-noise&view=chance&runs=1000");
    times.push(await timeOf(page, "model=treatment-noise&view=chance&runs=10000"));
  }
  report(`10,000 noisy runs on the page, 1 and ${most} workers`, `${times.map(Math.round).join(" and ")} ms, ${(times[0] / times[1]).toFixed(2)}×`);
}
