// Models with groups: a drag at 100 classes, the wait and the memory at 2,000, and how the cost grows between.
import { packed, settled } from "../support/browser.js";
import { ages, agesR0, FAST_EXCHANGE, places, placesR0 } from "../support/large.js";
import { slowDrag } from "./drag.js";
import { prepare } from "./kernels.js";
import { megabytes, open } from "./page.js";

/** Milliseconds from a change of the address until R₀ reads `r0` and the run is drawn, with the solver already loaded. */
function firstRun({ fragment, r0 }) {
  const start = performance.now();
  location.hash = fragment;
  return new Promise(function look(resolve) {
    const isShown = document.querySelector("output[name=r0]")?.value === r0 && document.querySelector(".over-time canvas")?.dataset.points > 0;
    requestAnimationFrame(() => (isShown ? resolve(performance.now() - start) : look(resolve)));
  });
}

export async function large({ page, site, report }) {
  const models = [["100 ages with 10,000 contacts", ages(100), agesR0], ["500 places", places(500), placesR0], ["500 places, stiff", places(500, FAST_EXCHANGE), placesR0]];
  for (const [name, text, r0] of models) {
    await open(page, site, "model=sir&view=equilibria");
    const time = await page.evaluate(firstRun, { fragment: `source=${packed(text)}`, r0: r0(0.3).toFixed(4) });
    report(`Run and R₀ of ${name}`, `${time.toFixed(0)} ms`, "2 s", time <= 2000);
    await settled(page);
    const memory = await megabytes(page);
    report("  memory, once all else has been worked out", `${memory.toFixed(0)} MB`, "300 MB", memory <= 300);
  }
}

export async function largeDrag({ report, ...place }) {
  const { pictures, lag } = await slowDrag(place, `source=${packed(ages(5))}`, "beta", ".over-time canvas, .r0-card canvas", { slowdown: 1 });
  report("New pictures a second, 100 classes at full speed", pictures.toFixed(0), "45", pictures >= 45);
  report("  from a move to its picture, 95th percentile", `${lag.toFixed(0)} ms`, "50 ms", lag <= 50);
}

export async function growth({ page, site, report }) {
  await prepare({ page, site });
  for (const [name, model, count] of [["places", places, 50], ["ages", ages, 10]]) {
    const [small, large] = await page.evaluate(
      (texts) => window.race(4, ...texts.map((text) => () => window.Bench.fromText(text))),
      [model(count), model(10 * count)],
    );
    const figure = `${small.time.toFixed(0)} and ${large.time.toFixed(0)} ms, ${(large.time / small.time).toFixed(1)}×`;
    report(`From text to run and R₀, 200 and 2,000 classes of ${name}`, figure, "under 20×", large.time < 20 * small.time);
  }
}
