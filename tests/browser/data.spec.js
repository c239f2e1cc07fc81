import { App, expect, settled, test } from "../support/app.js";

test("the example is read, fitted and applied, Undo takes it back, and the data travel in the link", async ({ app, page, browser }) => {
  await app.open("view=data");
  await app.button("Try a simulated example").click();
  await expect(app.card("Add data")).toContainText("Simulated prevalence (%): 31 points, from 1990 to 2020");
  await app.button("Use this series").click();
  const misfit = async () => Number((await settled(page), await page.locator(".misfit").textContent()).match(/by ([\d.]+)/)[1]);
  const before = await misfit();
  await app.button("Fit").click();
  await expect(app.button("Apply the fit")).toBeEnabled();
  await settled(page);
  for (const [name, truth] of [["β₁", 0.6], ["k₂", 0.7]]) {
    const [low, high] = (await app.card(/^Fit$/).getByRole("row", { name }).getByRole("cell").last().textContent()).split(" to ").map(Number);
    expect([low < truth, truth < high, high - low < 0.3], `${name}: ${low} to ${high}`).toEqual([true, true, true]);
  }
  await app.button("Apply the fit").click();
  expect(await misfit()).toBeLessThan(before / 3);
  expect(await app.blemishes()).toEqual([]);
  await app.button("Undo").click();
  expect(await misfit()).toBe(before);

  await page.getByText("Choose what to fit").click();
  for (const name of [/^β₂/, /^σ/]) await page.getByRole("checkbox", { name }).check();
  await page.getByRole("checkbox", { name: /^k₂/ }).uncheck();
  await app.button("Fit").click();
  await expect(app.card(/^Fit$/)).toContainText("The data cannot tell β₁, β₂ and σ apart");

  const fresh = new App(await browser.newPage(), app.site);
  await fresh.open(page.url().split("#")[1].replace("view=data", "view=explore"));
  const points = (await fresh.data(fresh.card("People over time")))["Data: Simulated prevalence (%) (%)"];
  expect(points.filter((value) => value > 0)).toHaveLength(31);
});

test("estimates from earlier data are not offered while a new fit runs", async ({ app, page }) => {
  await app.open("view=data");
  await app.button("Try a simulated example").click();
  await app.button("Use this series").click();
  await app.button("Fit").click();
  await expect(app.button("Apply the fit")).toBeEnabled();
  await app.card("The series").getByRole("combobox", { name: "In", exact: true }).selectOption("per 1,000");
  await expect(app.button("Apply the fit")).toBeDisabled();
  const offered = await app.button("Fit").evaluate(async (fit) => {
    fit.click();
    await new Promise(requestAnimationFrame);
    return [...document.querySelectorAll(".fit button")].map((button) => button.textContent);
  });
  expect(offered).not.toContain("Apply the fit");
  await settled(page);
  await expect(app.button("Apply the fit")).toBeEnabled();
});

test("a dropped table asks for its place and its decimal mark, and keeps gaps and bounds", async ({ app, page }) => {
  await app.open();
  await app.drop("table.csv", "Land;1990;1991;1992\nAa;1;2;3\n<b>B</b>;<10;;1,250\n");
  await app.button(/^Decimal comma/).click();
  await page.getByLabel("Place").selectOption("<b>B</b>");
  await expect(page.locator(".preview tbody tr")).toHaveText([/^1990below 10/, /^19921\.25/]);
  await page.getByLabel("Paste a table").fill("t\tI1\n0\t5\n1\tsix\n2\t7");
  await expect(app.card("Add data")).toContainText("On line 3, “six” is not a number");
  await app.drop("big.csv", Buffer.alloc(21 << 20));
  await expect(app.notices).toContainText("limit of 20 MB");
});
