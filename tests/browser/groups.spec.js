import { readFileSync } from "node:fs";
import { expect, packed, PHONE, rnought, settled, test } from "../support/app.js";

const r0Of = (...args) => JSON.parse(rnought("report", ...args)).r0.toFixed(4);

test("a model with groups shows totals, and one slider for each parameter", async ({ app, page }) => {
  await app.open(`source=${packed(readFileSync("solver/tests/models/groups.epi", "utf8"))}&show=living_with_hiv`);
  await expect(app.r0).toHaveText("3.5523");
  await expect(page.locator(".sidebar input[type=range]")).toHaveCount(8);
  const run = await app.data(app.card("People over time"));
  expect(Object.keys(run)).toEqual(["Years", "S", "I", "living_with_hiv[women]", "living_with_hiv[men]"]);
  expect(run.I.at(-1) / (35333.78918 + 22826.81714)).toBeCloseTo(1, 5);
  await app.type("between[*]", "0.5");
  await expect(app.r0).toHaveText("1.7761");
});

test("a parameter opens to its table, and a changed cell travels in the link", async ({ app, page }) => {
  await app.open("model=seir-ages");
  await app.button("Table of contacts").click();
  await app.type("contacts[0-14,65+]", "6");
  const r0 = r0Of("seir-ages", "contacts[0-14,65+]=6");
  await expect(page.getByRole("dialog")).toContainText(`R₀ = ${r0}`);
  await app.open(page.url().split("#")[1]);
  await expect(app.r0).toHaveText(r0);
  await app.button("Table of contacts").click();
  await app.button("Reset the table").click();
  await expect(app.r0).toHaveText(r0Of("seir-ages"));
});

test("a wide table has a heat map, and comes a page at a time", async ({ app, page }) => {
  const text = `strata a, b = 1 .. 30; param c[a, b] = 1/(1 + abs(a - b)); state S[a] = 1; infected I[a] = 0.01
    S[a] => I[a] : 0.05*S[a]*sum(b: c[a, b]*I[b]); I[a] -> : 0.1*I[a]`;
  await app.open(`source=${packed(text)}`);
  await app.button("Table of c").click();
  await expect(page.getByRole("img", { name: /A heat map.*highest value is 1,/ })).toBeVisible();
  await page.getByLabel("Columns", { exact: false }).last().selectOption("20");
  await expect(app.box("c[1,30]")).toHaveValue("0.0333333");
});

for (const [name, screen] of [["a desktop", {}], ["a phone", PHONE]]) {
  test.describe(name, () => {
    test.use(screen);
    test("the run splits by a set of groups, and says who drives it", async ({ app, page }) => {
      await app.open("model=hiv-groups");
      await app.button("By Risk").click();
      await settled(page);
      // On a phone, a card's tab stands for its heading.
      const card = (title) => page.locator(".card", { has: page.getByRole("heading", { name: title, includeHidden: true }) });
      await expect(card("By Risk").locator("canvas:visible")).toHaveCount(2);
      expect(await app.blemishes()).toEqual([]);
      if (screen.isMobile) await app.button("Who drives it?").click();
      await expect(card("Who drives it?")).toContainText("The group “high” has 3% of the people");
      await expect(card("Who drives it?").getByRole("row", { name: /^low.*no: R₀ stays/ })).toHaveCount(1);
    });
  });
}

test("a plan can reach one group", async ({ app, page }) => {
  await app.open("model=hiv-groups");
  await app.button("+ Intervention").click();
  const plan = page.getByRole("group", { name: "Intervention 1" });
  await plan.getByRole("combobox", { name: "in", exact: true }).selectOption("Risk: high");
  await expect(page).toHaveURL(/change=partners%5Bhigh%5D:x0.5:/);
  await plan.getByRole("combobox", { name: "Kind" }).selectOption("a repeated campaign");
  await plan.getByRole("combobox", { name: "in", exact: true }).selectOption("Sex: men");
  await expect(page).toHaveURL(/change=every-I%5Bmen,r%5D:T%5Bmen,r%5D:0.2:/);
  await settled(page);
  await expect(page.locator(".comparison .headline")).toContainText("averts");
});

test("the diagram and the equations show the model once", async ({ app }) => {
  await app.open("model=seir-ages&view=model");
  await expect(app.card("Flow diagram").locator(".symbol")).toHaveText(["Sa", "Ea", "Ia", "Ra"]);
  await expect(app.card("Equations").locator(".equation")).toHaveCount(7);
});
