// Our WebAssembly beside hand-written JavaScript: one thread, one page, equal tolerance and output.

import { readdirSync, readFileSync } from "node:fs";
import { SITE } from "../support/server.js";

const modelText = (name) => readFileSync(`solver/catalog/models/${name}.epi`, "utf8");

/** Gives the page `Bench`, `byHand`, and `race`, which takes turns between rivals and keeps the best time of each. */
export async function prepare({ page, site }) {
  await page.goto(`${site.url}empty.html`);
  await page.evaluate(async (build) => {
    const solver = await import(`./${build}/rnought-full.js`);
    await solver.default();
    const race = (rounds, ...rivals) => {
      const results = rivals.map(() => ({ time: Infinity }));
      for (let round = 0; round < rounds; round++) {
        rivals.forEach((rival, index) => {
          const [start, values] = [performance.now(), rival()];
          results[index] = { time: Math.min(results[index].time, performance.now() - start), values: [...values] };
        });
      }
      return results;
    };
    Object.assign(window, { Bench: solver.Bench, byHand: await import("./by-hand.js"), race });
  }, readdirSync(SITE).find((name) => name.startsWith("build-")));
}

function assertAgreement(ours, theirs, tolerance) {
  const agrees = (value, index) => Math.abs(value - theirs[index]) <= tolerance * Math.abs(theirs[index]) + 1e-6;
  if (ours.length !== theirs.length || !ours.every(agrees)) throw new Error("the answers differ");
}

const ratio = (ours, theirs) => `${ours.time.toFixed(1)} ms against ${theirs.time.toFixed(1)} ms, ${(theirs.time / ours.time).toFixed(2)}×`;

export async function solves({ page, site, report }) {
  await prepare({ page, site });
  for (const name of ["treatment-immigrants", "ethiopia"]) {
    const [lanes, single, dopri] = await page.evaluate(([name, text]) => {
      const { Bench, byHand, race } = window;
      const [bench, model] = [new Bench(text), byHand.MODELS[name]];
      const own = [...text.matchAll(/^param \w+ *= *([\d.e-]+)/gm)].map((match) => Number(match[1]));
      const sets = Array.from({ length: 1000 }, (_, run) => own.map((value, i) => value * (1 + 0.1 * Math.sin(run * (i + 1)))));
      const flat = new Float64Array(sets.flat());
      const ours = (lanes) => () => bench.solve(flat, 501, 1e-8, lanes);
      return race(12, ours(true), ours(false), () => sets.flatMap((set) => byHand.solve(model, set, 501, 1e-8)));
    }, [name, modelText(name)]);
    [lanes, single].forEach(({ values }) => assertAgreement(values, dopri.values, 1e-5));
    report(`1,000 runs against dopri, ${name}`, ratio(lanes, dopri), "5×", dopri.time >= 5 * lanes.time);
    report(`One at a time against dopri, ${name}`, ratio(single, dopri), "1.5×", dopri.time >= 1.5 * single.time);
  }
}

/** An SI model whose infection runs through stages, so that its flows grow in line with its classes. */
function staged(count) {
  const stages = Array.from({ length: count - 1 }, (_, index) => `I${index}`);
  const lines = stages.map((stage, index) => `infected ${stage} = 1; ${stage} -> ${stages[index + 1] ?? ""} : gamma*${stage}`);
  const all = stages.join(" + ");
  return `state S = 1000; param beta = 0.3; param gamma = 0.2; S => I0 : beta*S*(${all})/(S + ${all})\n${lines.join("\n")}`;
}

export async function classes({ page, site, report }) {
  await prepare({ page, site });
  const [small, large] = await page.evaluate((texts) => {
    const sets = new Float64Array(Array.from({ length: 320 }, () => [0.3, 0.2]).flat());
    return window.race(6, ...texts.map((text) => new window.Bench(text)).map((bench) => () => bench.solve(sets, 11, 1e-8, true)));
  }, [staged(10), staged(100)]);
  const figure = `${small.time.toFixed(1)} and ${large.time.toFixed(1)} ms, ${(large.time / small.time).toFixed(1)}×`;
  report("320 runs with 10 and with 100 classes", figure, "under 20×, for 10× the flows", large.time < 20 * small.time);
}

export async function noise({ page, site, report }) {
  await prepare({ page, site });
  const [ours, theirs] = await page.evaluate((text) => {
    const bench = new window.Bench(text);
    return window.race(40, () => bench.noisy(1000, 1000), () => window.byHand.noisy(1000, 1000));
  }, modelText("treatment-noise"));
  // The two use other random numbers, so it is the mean of S that must agree.
  const mean = ({ values }) => [values.filter((_, index) => index % 4 === 0).reduce((sum, value) => sum + value) / 1000];
  assertAgreement(mean(ours), mean(theirs), 0.02);
  report("1,000 noisy paths of 1,000 steps against JavaScript", ratio(ours, theirs), "3×", theirs.time >= 3 * ours.time);
}
