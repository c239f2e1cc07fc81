import { readFileSync } from "node:fs";
import { expect, packed, test } from "../support/app.js";

const sample = (name) => readFileSync(`solver/tests/models/${name}.epi`, "utf8");

test("a period is offered where the rates repeat, and can be undone", async ({ app, page }) => {
  await app.open(`source=${packed(sample("seasonal").replace("period 1\n", ""))}`);
  await expect(app.verdict).toContainText("R₀ is above 1 at the start");
  await app.button("Add “period 1”").click();
  await expect(app.r0).toHaveText("0.9770");
  await expect(app.verdict).toContainText("over a whole cycle of the seasons (1 year)");
  await page.goBack();
  await expect(app.button("Add “period 1”")).toBeVisible();
});

test("campaigns have thresholds, and what needs a state of rest says so", async ({ app }) => {
  const pulses = `source=${packed(sample("pulses"))}`;
  await app.open(`${pulses}&x=T`);
  await expect(app.r0).toHaveText("0.7762");
  await expect(app.card("R₀ against T")).toContainText("die out below T = 1.95694");
  await app.drag(app.slider("T"), 0.3, 1);
  await expect(app.verdict).toContainText("above 1 over a whole cycle of the campaigns (5 years)");
  await app.open(`${pulses}&view=equilibria`);
  await expect(app.card("Equilibria")).toContainText("no equilibria are sought");
  expect(await app.blemishes()).toEqual([]);
});
