import { readFileSync } from "node:fs";
import { App, expect, packed, settled, test } from "../support/app.js";

const read = (name) => readFileSync(`solver/tests/models/${name}`, "utf8");

test("counts are fitted as counts, and their posterior travels in the link to a forecast and to Sensitivity", async ({ app, page, browser }) => {
  await app.open(`source=${packed(read("outbreak.epi"))}&view=data&free=beta,seen`);
  await app.drop("outbreak.csv", read("outbreak.csv"));
  await app.button("Use this series").click();
  await expect(page.getByLabel("Fit as")).toHaveValue("negbin");
  await app.button("Fit").click();
  await expect(app.card(/^Fit$/).getByRole("row", { name: "β" })).toContainText("0.4149 to 0.4319");
  await app.button("Draw and forecast").click();
  const headline = page.locator(".posterior .headline");
  await expect(headline).toContainText("2.1");
  await settled(page);
  expect(await app.blemishes()).toEqual([]);

  const other = await browser.newPage();
  await other.addInitScript(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 5 }));
  await new App(other, app.site).open(page.url().split("#")[1]);
  await expect(other.locator(".posterior table")).toHaveText(await page.locator(".posterior table").textContent());
  await app.open(page.url().split("#")[1].replace("view=data", "view=sensitivity"));
  await expect(page.locator("main")).toContainText("come from the posterior");
  await expect(page.locator("main")).toContainText(/95% of it lies from 2\.0[78] to 2\.1[67]/);
});
