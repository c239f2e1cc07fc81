// The largest models, in WebAssembly: its numbers are 32 bits wide, its stack is small, and it runs generated code.
import { expect, packed, test } from "../support/app.js";
import { ages, agesR0, FAST_EXCHANGE, places, placesR0 } from "../support/large.js";

/** The peak and the end, as the sentence over the chart gives them. */
const course = (app) => app.page.locator(".verdict .run").textContent();

test("2,000 classes with 10,000 contacts give their run and R₀, and follow a slider", async ({ app }) => {
  await app.open(`source=${packed(ages(100))}`);
  await expect(app.r0).toHaveText(agesR0(0.3).toFixed(4));
  await expect(app.verdict).toContainText("Infection rises, then falls.");
  await app.type("beta", "0.05");
  await expect(app.r0).toHaveText(agesR0(0.05).toFixed(4));
  await expect(app.verdict).toContainText("a few cases would die out");
});

test("500 places run as the one population that they add up to, even when that is stiff", async ({ app }) => {
  await app.open(`source=${packed(places(1).replace("1000 + p", String(500 * 1000 + (500 * 501) / 2)))}`);
  const expected = await course(app);
  expect(expected).toContain("peak");
  for (const more of ["", FAST_EXCHANGE]) {
    await app.open(`source=${packed(places(500, more))}`);
    await expect(app.r0).toHaveText(placesR0(0.3).toFixed(4));
    expect((await course(app)).replace("of all groups together", "of the population")).toBe(expected);
  }
});

test("what cannot be had at this size says so", async ({ app, page }) => {
  for (const [view, what] of [["chance", "random runs"], ["thresholds&part=map", "a map over two parameters"], ["equilibria", "a bifurcation diagram"]]) {
    await app.open(`source=${packed(places(500))}&view=${view}`);
    await expect(page.locator("main")).toContainText(`The model is too large for ${what}: it has 2,000 classes`);
  }
});
