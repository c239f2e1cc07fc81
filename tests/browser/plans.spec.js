import { expect, packed, rnought, settled, SIR, test } from "../support/app.js";

const last = (values) => values.filter((value) => !Number.isNaN(value)).at(-1);

async function fill(group, label, text) {
  await group.getByLabel(label, { exact: true }).fill(text);
  await group.getByLabel(label, { exact: true }).press("Enter");
  await settled(group.page());
}

test("each kind of intervention is added without typing, marked on the chart, and run as its link says", async ({ app, page }) => {
  await app.open("model=sir");
  await app.button("+ Intervention").click();
  const [row, chart] = [page.getByRole("group", { name: "Intervention 1" }), app.card("People over time")];
  const ends = new Set();
  for (const [kind, link, key] of [
    ["a gradual change", /change=reach-/, "dashed lines"],
    ["a repeated campaign", /change=every-S:R:0.2:/, "triangles mark each campaign"],
    ["a measure that follows the cases", /change=when-beta:x0.5:I:/, "Shading shows"],
  ]) {
    await row.getByLabel("Kind").selectOption(kind);
    await expect(page).toHaveURL(link);
    await settled(page);
    await expect(chart).toContainText(key);
    const drawn = Object.entries(await app.data(chart)).find(([name]) => name.startsWith("S "))[1];
    const printed = Number(rnought("run", page.url(), "--points", "2").trim().split("\n").at(-1).split(",")[1]);
    expect(last(drawn) / printed).toBeCloseTo(1, 6);
    ends.add(printed);
  }
  expect(ends.size).toBe(3);
  await fill(row, "until it is below", "1e9");
  await expect(row).toContainText("It must end at a lower level");
  expect(await app.blemishes()).toEqual([]);
});

test("a target gets the value that meets it, or the nearest", async ({ app, page }) => {
  const text = `time 2020 .. 2040 "years"; state U = 100; state T = 0; param tau = 0.1 in 0 .. 2
    U -> T : tau*U; output coverage = T/(U + T) "Coverage"`;
  await app.open(`source=${packed(text)}`);
  await app.button("+ Target").click();
  const card = app.card("Target");
  await fill(card, "reaches (%)", "95%");
  await fill(card, "by year", "2030");
  await fill(card, "from year", "2025");
  // ln 20 = 0.1·5 + 5·(0.1 + τ)/2.
  await expect(card).toContainText("is 95% in year 2030 if τ moves steadily to 0.8983");
  await app.button("Use this").click();
  await expect(page).toHaveURL(/change=reach-tau:0.898293:2025:2030/);
  await expect(card).toContainText("The run on the chart meets it.");
  await expect(app.card("People over time")).toContainText("the run without the plan");
  await expect(app.button("Use this")).toBeDisabled();
  await fill(card, "by year", "2026");
  await expect(card).toContainText("The nearest is 78.8%");
});

for (const viewport of [{ width: 1440, height: 900 }, { width: 360, height: 640 }]) {
  test(`a target and what it gains come into sight, ${viewport.width} wide`, async ({ app, page }) => {
    await page.setViewportSize(viewport);
    await app.open("model=hiv-cascade");
    await app.button("+ Target").click();
    await expect(page.locator(".target .headline")).toBeInViewport();
    await app.button("Use this").click();
    await expect(page.locator(".comparison .headline")).toBeInViewport();
    await expect(page.locator(".comparison .headline")).toContainText("247,000 infections");
  });
}

test("a target that is not gradual takes the place of one that is, and is compared with the values before", async ({ app, page }) => {
  await app.open("model=hiv-cascade&target=coverage:tau:0.95:2030:2025&change=reach-tau:3.2:2025:2030");
  await app.card("Target").getByLabel("gradually").uncheck();
  await expect(app.card("Target")).toContainText("if τ is 2.263");
  await app.button("Use this").click();
  await expect(page.locator(".comparison .headline")).toContainText("averts");
});

test("a switch that chatters says so, and a wrong form is shown the right one", async ({ app, page }) => {
  await app.open(`source=${packed(`${SIR}when I > 50 until I < 50 set beta = 0`)}&view=explore`);
  await expect(page.locator("main")).toContainText("the switch on line 3 chatters");
  await app.open(`source=${packed(SIR)}&view=model&edit=1`);
  await app.write(`${SIR}from 30 set I = 5`);
  await expect(page.locator("body")).toContainText("at 30 store I = 5");
});
