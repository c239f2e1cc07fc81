// What makes the page quick must not change what it says.
import { readdirSync } from "node:fs";
import { expect, packed, test } from "../support/app.js";
import { settled } from "../support/browser.js";
import { SITE } from "../support/server.js";

const WHOLE = "**/rnought-full_bg.wasm";
const hold = (page) => new Promise((resolve) => page.route(WHOLE, resolve));
const words = (page) => page.locator("main").evaluate((main) => [main.innerText, ...[...main.querySelectorAll("canvas")].map((canvas) => canvas.ariaLabel)]);

test("the first view works without the whole solver, whose wait counts against no deadline", async ({ app, page, site }) => {
  await page.clock.install();
  const held = hold(page);
  await page.goto(`${site.url}#model=sir`);
  await app.slider("beta").fill("0.5");
  await expect(page.locator("output[name=r0]")).toHaveText("5.0000");
  await expect(page.locator(".r0-card canvas")).toBeVisible();
  await app.button("Chance").click();
  await expect(page.getByText("Loading more of Rnought")).toBeVisible();
  await page.clock.fastForward(60_000);
  await (await held).continue();
  await settled(page);
  await expect(page.locator("main")).not.toContainText("too large");
  await expect(page.locator("main canvas").first()).toBeVisible();
  await expect(page.getByText("Loading more of Rnought")).toBeHidden();
});

test("a stiff model is passed on to the whole solver, and runs to its end", async ({ app, page }) => {
  const text = "time 0 .. 1000; state A = 1000; state B = 0; infected I = 10000; A -> B : 1e6*A; B -> A : 1e6*B; I -> : 0.001*I";
  await app.open(`source=${packed(text)}`);
  await expect(page.locator(".verdict .run")).toContainText("from 10,000 to 3,680");
});

test("R₀'s dot follows a drag, and at rest the page is as a fresh one", async ({ app, page }) => {
  await app.open("model=ethiopia");
  const { x, y, width, height } = await app.slider("theta").boundingBox();
  const curve = () => page.locator(".r0-card canvas").evaluate((canvas) => canvas.toDataURL());
  await page.mouse.move(x + 0.2 * width, y + height / 2);
  await page.mouse.down();
  await settled(page);
  const before = await curve();
  await page.mouse.move(x + 0.8 * width, y + height / 2, { steps: 30 });
  await settled(page);
  expect(await curve()).not.toBe(before);
  await page.mouse.up();
  await settled(page);
  const dragged = await words(page);
  await page.reload();
  await settled(page);
  expect(await words(page)).toEqual(dragged);
});

test("compiled code gives what the tape gives, to the last bit", async ({ app, page }) => {
  const text = `time 0 .. 40; state S = 990; infected I = 10; state R = 0; param beta = 0.6; param gamma = 0.2
    S => I : beta*(1 + 0.3*sin(t) + 0.1*cos(2*t))*S*I^0.9/(S + I + R); I -> R : gamma*min(I, 80) + 0.01*sqrt(abs(I))
    R -> S : 0.02*max(R - 100, 0)*exp(-t/30) + 0.001*ln(1 + R); from 12 to 20 set beta = 0.1; noise I -> : 0.05*I`;
  await app.open("model=sir");
  const results = await page.evaluate(async ([build, text]) => {
    const Instance = WebAssembly.Instance;
    const run = async (refuses) => {
      const solver = await import(`./${build}/rnought-full.js?${refuses}`);
      await solver.default();
      let modules = 0;
      WebAssembly.Instance = function (...parts) {
        if (refuses) throw new Error("refused");
        modules++;
        return new Instance(...parts);
      };
      const [bench, sets] = [new solver.Bench(text), Float64Array.from({ length: 200 }, (_, i) => (i % 2 ? 0.2 : 0.4 + i / 500))];
      const values = [bench.solve(sets, 11, 1e-8, true), bench.solve(sets, 11, 1e-8, false), bench.noisy(64, 2000)];
      return { values: values.map((own) => [...own]), modules };
    };
    return [await run(true), await run(false)];
  }, [readdirSync(SITE).find((name) => name.startsWith("build-")), text]);
  expect(results[1].modules).toBeGreaterThanOrEqual(5);
  expect(results[1].values.map((own) => own.length)).toEqual([300, 300, 192]);
  expect(results[1].values).toEqual(results[0].values);
});

/** Drags a slider between two shares of its track, and holds it there. */
async function dragAndHold(app, name, from, to) {
  const { x, y, width, height } = await app.slider(name).boundingBox();
  await app.page.mouse.move(x + from * width, y + height / 2);
  await app.page.mouse.down();
  await app.page.mouse.move(x + to * width, y + height / 2, { steps: 20 });
}

test("when a drag rests, its axes grow to take in the peak, but do not shrink", async ({ app, page }) => {
  // The strip that holds the vertical axis's numbers.
  const axis = () => page.locator(".over-time canvas").evaluate((canvas) => canvas.getContext("2d").getImageData(0, 0, 30, canvas.height).data.join());
  await app.open(`source=${packed("time 0 .. 10; infected I = 1; param b = 2 in 0 .. 20; -> I : b; I -> : 0.01*I")}`);
  const low = await axis();
  await dragAndHold(app, "b", 0.1, 0.9);
  await settled(page);
  const high = await axis();
  expect(high === low).toBe(false);
  await page.mouse.up();
  await settled(page);
  const released = await axis();
  await dragAndHold(app, "b", 0.9, 0.1);
  await settled(page);
  expect((await axis()) === released).toBe(true);
});

test("words that wait for the whole solver are dimmed with their charts", async ({ app, page, site }) => {
  const held = hold(page);
  const text = "time 0 .. 1000; state A = 1000; state B = 0; infected I = 10; param k = 0.01; A -> B : k*A; B -> A : k*B; I -> : 0.001*I";
  await page.goto(`${site.url}#source=${packed(text)}`);
  await expect(app.verdict).toContainText("Infection falls");
  await app.box("k").fill("1e6");
  await app.box("k").press("Enter");
  await expect(app.verdict).toHaveCSS("opacity", "0.45");
  await (await held).continue();
  await expect(app.verdict).toHaveCSS("opacity", "1");
});
