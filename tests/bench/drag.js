// A continuous drag on a slow laptop: Chromium's processor is slowed four times, and so are the workers.
import { readdirSync, readFileSync } from "node:fs";
import { settled } from "../support/browser.js";
import { SITE } from "../support/server.js";
import { open } from "./page.js";

const SLOWDOWN = 4;
const SECONDS = 5;

/** Chromium slows only the page's thread. So before each answer, a worker sleeps for the rest of its slowed time. */
function slowWorker(slowdown) {
  const [post, bed] = [self.postMessage.bind(self), new Int32Array(new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true }).buffer)];
  let begun;
  self.addEventListener("message", () => (begun = performance.now()));
  self.postMessage = (message, options) => {
    if (message !== null) Atomics.wait(bed, 0, 0, (slowdown - 1) * (performance.now() - begun));
    post(message, options);
  };
}

/**
 * Moves a slider at each frame, as a browser hands on a finger's moves. A picture is new when R₀ has been answered for a
 * later move and every canvas of `selector` has been drawn again. It is painted when that frame's rendering has ended.
 */
async function continuous({ name, selector, seconds }) {
  const slider = document.querySelector(`input[type=range][name=${name}]`);
  const canvases = [...document.querySelectorAll(selector)];
  const [clear, post] = [CanvasRenderingContext2D.prototype.clearRect, Worker.prototype.postMessage];
  const [lags, gaps, drawn, afterRendering] = [[], [], new Map(), new MessageChannel()];
  let [moved, answered, shown, frames] = [0, 0, 0, 0];
  Worker.prototype.postMessage = function (request) {
    if (request instanceof Uint8Array && String.fromCharCode(...request.subarray(1, 8)) === "Explore") {
      const own = moved;
      const listen = ({ data }) => data && ((answered = own), this.removeEventListener("message", listen));
      this.addEventListener("message", listen);
    }
    post.call(this, request);
  };
  CanvasRenderingContext2D.prototype.clearRect = function (...area) {
    drawn.set(this.canvas, answered);
    clear.apply(this, area);
  };
  afterRendering.port1.onmessage = () => {
    const oldest = Math.min(answered, ...canvases.map((canvas) => drawn.get(canvas) ?? 0));
    if (oldest > shown) lags.push(performance.now() - (shown = oldest));
  };
  const start = performance.now();
  for (let now = start, last = start; now < start + 1000 * seconds; last = now, frames++) {
    await new Promise((resolve) => requestAnimationFrame(resolve));
    moved = now = performance.now();
    gaps.push(now - last);
    slider.value = Number(slider.min) + (slider.max - slider.min) * (0.5 + 0.45 * Math.sin((now - start) / 400));
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    afterRendering.port2.postMessage(null);
  }
  slider.dispatchEvent(new Event("change", { bubbles: true }));
  [CanvasRenderingContext2D.prototype.clearRect, Worker.prototype.postMessage] = [clear, post];
  const late = (times) => times.sort((a, b) => a - b)[Math.floor(0.95 * times.length)];
  return { pictures: lags.length / seconds, lag: late(lags), frames: frames / seconds, longest: Math.max(...gaps) };
}

export async function slowDrag({ page, site }, fragment, name, selector, { seconds = SECONDS, slowdown = SLOWDOWN } = {}) {
  const path = `${readdirSync(SITE).find((folder) => folder.startsWith("build-"))}/worker.js`;
  site.extra[path] = `(${slowWorker})(${slowdown});\n${readFileSync(`${SITE}/${path}`)}`;
  const devtools = await page.context().newCDPSession(page);
  await open(page, site, fragment);
  // The browser optimises code once it has run for a while.
  await page.evaluate(continuous, { name, selector, seconds: 2 });
  await settled(page);
  await devtools.send("Emulation.setCPUThrottlingRate", { rate: slowdown });
  const figures = await page.evaluate(continuous, { name, selector, seconds });
  await devtools.send("Emulation.setCPUThrottlingRate", { rate: 1 });
  return figures;
}

export async function drag({ report, ...place }) {
  for (const [model, name] of [["treatment-immigrants", "k1"], ["ethiopia", "theta"]]) {
    const { pictures, lag } = await slowDrag(place, `model=${model}`, name, ".over-time canvas, .r0-card canvas");
    report(`New pictures a second, ${model}`, pictures.toFixed(0), "45", pictures >= 45);
    report("  from a move to its picture, 95th percentile", `${lag.toFixed(0)} ms`, "50 ms", lag <= 50);
  }
}

export async function tabs({ report, ...place }) {
  for (const view of ["thresholds", "thresholds&part=map", "equilibria", "sensitivity", "control", "chance", "data", "model"]) {
    const { pictures, lag, frames, longest } = await slowDrag(place, `view=${view}`, "k1", ":not(*)", { seconds: 3 });
    const figure = `R₀ ${pictures.toFixed(0)} times a second within ${lag.toFixed(0)} ms, ${frames.toFixed(0)} frames, longest ${longest.toFixed(0)} ms`;
    report(`A drag on ${view}`, figure, "no frame over 200 ms", longest <= 200);
  }
}
