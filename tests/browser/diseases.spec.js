import { readFileSync } from "node:fs";
import { expect, packed, test } from "../support/app.js";

const TWO = readFileSync("solver/tests/models/two-diseases.epi", "utf8");
const HIV_TB = `source=${packed(readFileSync("solver/catalog/models/hiv-tb.epi", "utf8"))}`;
const AGES = `source=${packed(`strata a, b = 1 .. 16; param contacts[a, b] = if(a == b, 4, 1); param q = 0.02 in 0 .. 0.1
state S[a] = 990; infected I[a] = 10; S[a] => I[a] : q*S[a]*sum(b: contacts[a, b]*I[b])/1000; I[a] -> S[a] : 0.19*I[a]`)}`;

test("the disease lines are offered, and give each its R₀", async ({ app, page }) => {
  await app.open(`source=${packed(TWO.replace(/^disease .*\n/gm, ""))}`);
  await app.button("Give each its own R₀").click();
  await expect(app.verdict).toContainText("R₀ is 2.50 for first and 0.90 for second.");
  await expect(app.verdict).toContainText("second can spread where first has settled: its invasion number is 1.98");
  await expect(app.r0).toHaveText("2.5000");
  await app.type("b", "0.02");
  await expect(app.verdict).toContainText("0.20 for second");
  await expect(app.verdict).not.toContainText("invasion number");
  await page.goBack();
  await page.goBack();
  await expect(app.button("Give each its own R₀")).toBeVisible();
});

test("the weaker disease has its own thresholds and indices", async ({ app, page }) => {
  await app.open(`${HIV_TB}&view=thresholds`);
  await expect(app.card(/^Who persists/)).toContainText("HIV and TB persist together");
  await app.button("TB").click();
  await expect(page.locator(".lead")).toContainText("R₀ of TB does not depend on β₁, d₁, σ and Λ");
  expect(await app.blemishes()).toEqual([]);
  await page.locator(".multiple", { hasText: "TB infections" }).getByRole("button").click();
  await expect(app.card("R₀ of TB against β₂")).toContainText(/die out below β₂ = 10\.67\..* crosses 1 at 3\.6/);
  await app.button("Sensitivity").click();
  await expect(app.card("In words")).toContainText("(τ) lowers R₀ of TB by about 8.2%");
  await page.getByRole("combobox", { name: "Sensitivity of" }).selectOption({ label: "R₀ of HIV" });
  await expect(app.card("In words")).toContainText("(d₁) lowers R₀ of HIV by about 8%");
  await expect(app.card("How R₀ of HIV is spread")).toContainText("median is 1.5");
});

test("the map says who persists, and its dot sets both values", async ({ app }) => {
  await app.open(`${HIV_TB}&view=thresholds&part=map&x=beta1&y=beta2`);
  const map = app.card("Map of who persists");
  // Neither is where β₁ < 0.1 and β₂ < 10.67: a quarter of 53% of the map.
  await expect(map).toContainText(/neither \(13%\); HIV only .*; TB only .*; HIV and TB/);
  expect((await app.save(map, "CSV data")).toString()).toContain('"TB only",0,20');
  await app.drag(map.locator("canvas"), [0.5, 0.5], [0.15, 0.2]);
  await expect(app.card(/^Who persists/)).toContainText("Only TB persists");
  expect(await app.blemishes()).toEqual([]);
});

test("equilibria are named by what is present", async ({ app }) => {
  await app.open(`${HIV_TB}&view=equilibria&set=beta2:15`);
  for (const words of ["HIV and TB: stable", "HIV only: unstable", "TB only: unstable"]) {
    await expect(app.card("Equilibria")).toContainText(words);
  }
});

test("a table of contacts is one chart, one index and one choice, and a class with groups is one row", async ({ app, page }) => {
  await app.open(`${AGES}&view=thresholds`);
  await expect(page.locator(".multiple")).toHaveCount(2);
  await app.button("Two or more together").click();
  await expect(page.getByLabel("Across").locator("option")).toHaveCount(2);
  await expect(app.card("Several levers").locator("tbody tr")).toHaveCount(2);
  await app.button("Sensitivity").click();
  await expect(app.card("In words").locator("li")).toHaveCount(2);
  await app.button("Equilibria").click();
  // R₀ is 2, so half of the 16,000 are infected.
  await expect(app.card("Equilibria").locator("tbody tr")).toHaveText([/16,000\s*8,000/, /0\s*8,000/, /0%\s*50%/]);
});
