import { existsSync } from "node:fs";
import { expect, settled, test } from "../support/app.js";
import { SITE } from "../support/server.js";

test("a term opens its meaning, by pointer and by keyboard", async ({ app, page }) => {
  await app.open("set=p2:0.8");
  const meaning = page.locator(".term-meaning");
  await app.verdict.getByRole("button", { name: "pole" }).click();
  await expect(meaning).toContainText("divides by zero");
  await page.keyboard.press("Escape");
  await expect(meaning).toHaveText("");
  await app.button("our value").first().press("Enter");
  await expect(meaning).toContainText("The paper gives no number");
});

test("Help has the glossary, the language, a citation and the manual, whose links all lead somewhere", async ({ app, page }) => {
  await app.open("model=sir");
  await app.button("Help").click();
  const help = page.getByRole("dialog");
  for (const part of ["How to cite", "The model language at a glance"]) await help.getByText(part).click();
  await expect(help).toContainText(/beta\*S\*I\/N.*Rnought, version.*Kermack.*Herd immunity/);
  const links = new Set(await help.getByRole("link").evaluateAll((links) => links.map((link) => link.href)));
  for (const link of links) {
    await page.goto(link);
    await expect(page.locator(link.includes("#") ? `[id="${decodeURI(link.split("#")[1])}"]` : "h1"), link).toBeVisible();
    for (const next of await page.locator("a[href*='.html'], a[href^='#']").evaluateAll((links) => links.map((link) => link.href))) links.add(next);
  }
  expect([links.size > 8, existsSync(`${SITE}/.nojekyll`)]).toEqual([true, true]);
});

test("a menu closes on Escape, and on a press elsewhere", async ({ app, page }) => {
  await app.open();
  for (const close of [() => page.keyboard.press("Escape"), () => page.locator(".bar h1").click()]) {
    await page.getByText("More", { exact: true }).click();
    await expect(app.button("Print a handout")).toBeVisible();
    await close();
    await expect(app.button("Print a handout")).toBeHidden();
  }
});

test("a part that could not be fetched offers another try", async ({ app, page }) => {
  await app.open();
  await page.route("**/split_later.wasm", (route) => route.abort(), { times: 1 });
  await app.button("Thresholds").click();
  await app.button("Try again").click();
  await settled(page);
  await expect(app.button("Every parameter")).toBeVisible();
  expect(app.faults.splice(0).join()).toContain("fetch");
});

test("a press on the large R₀ says what it is", async ({ app, page }) => {
  await app.open("model=sir");
  const { x, y, width, height } = await page.locator("output[name=r0]").boundingBox();
  await page.mouse.click(x + width / 2, y + height / 2);
  await expect(page.getByText("R₀ is the number of new infections")).toBeVisible();
});
