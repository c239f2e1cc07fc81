import { readFileSync } from "node:fs";
import { expect, packed, rnought, settled, SIR, test } from "../support/app.js";

test("the opening screen shows the paper's R₀, and a slider moves it and the chart", async ({ app }) => {
  await app.open();
  await expect(app.r0).toHaveText("2.9895");
  await expect(app.verdict).toContainText("R₀ is above 1, so a few cases would spread");
  const before = await app.card("People over time").locator("canvas").screenshot();
  await app.drag(app.slider("k1"), 0.06, 0.9);
  await expect(app.verdict).toContainText(/die(s)? out/);
  expect(await app.card("People over time").locator("canvas").screenshot()).not.toEqual(before);
});

test("the curves cross 1 where the paper says, and open large", async ({ app, page }) => {
  await app.open("view=thresholds");
  for (const crossing of ["k₁ = 1.28575", "δ₁ = 1.48575", "μ = 0.588011"]) {
    await expect(page.getByRole("img", { name: `die out above ${crossing}` })).toBeVisible();
  }
  await app.button(/^p2 Immigration of aware/).click();
  await expect(app.card("R₀ against p₂")).toContainText("no transmission above p₂ = 0.44, so R₀ is undefined");
});

test("past a pole there is no number, and no comfort", async ({ app }) => {
  await app.open("set=p2:0.8");
  await expect(app.r0).toHaveText("undefined");
  await expect(app.verdict).toContainText(/Infection grows.*A few cases would spread/);
});

test("the verdict owns up when the run does otherwise", async ({ app }) => {
  await app.open("model=ethiopia&set=theta:0.9");
  await expect(app.r0).toHaveText(/^0\.97/);
  await expect(app.verdict).toContainText(/rises from .*settled without infection.*far from the disease-free state/);
});

test("one click applies what would end it", async ({ app }) => {
  await app.open();
  await app.button("Set k₁ to 1.286").click();
  await expect(app.r0).toHaveText("0.9999");
  await expect(app.box("k1")).toHaveValue("1.286");
});

test("an offer shows what it would do to this run, and warns where infection would stay", async ({ app }) => {
  await app.open("model=ethiopia");
  const row = app.card("What would end it").getByRole("row", { name: /^θ/ });
  const { trajectory } = JSON.parse(rnought("report", "ethiopia", "theta=0.8561"));
  const left = ["I1", "I2", "P", "Sp", "A"].reduce((sum, name) => sum + trajectory[name].at(-1), 0);
  await expect(row).toContainText(`0.8561+8.4%${(left / 1e6).toFixed(1)} million`);
  await app.open(`source=${packed(readFileSync("solver/tests/models/hiv-tb.epi"))}`);
  await expect(app.card("What would end it")).toContainText("would not end this epidemic");
});

test("with no lever line only transmission is offered, and a tick adds another", async ({ app, page }) => {
  await app.open(`source=${packed(SIR)}`);
  const card = app.card("What would end it");
  await expect(card.getByRole("button", { name: /^Set / })).toHaveCount(1);
  await expect(app.card("R₀ against β")).toBeVisible();
  await card.getByRole("checkbox", { name: "γ" }).check();
  await expect(page).toHaveURL(/levers=beta,gamma/);
  await page.reload();
  await expect(app.button(/^Set γ to 0\.300/)).toBeVisible();
});

test("dragging on the curve sets the value", async ({ app }) => {
  await app.open();
  await app.drag(app.card("R₀ against k₁").locator("canvas"), 0.3, 0.999);
  await expect(app.box("k1")).toHaveValue("2");
});

test("tracks show the values that end it and those past a pole", async ({ app, page }) => {
  await app.open();
  const band = (name, kind) => page.locator(".slider", { has: app.slider(name) }).locator(kind);
  await expect(band("k1", ".dies-out")).toHaveAttribute("style", /left: 64\.287/);
  await expect(band("p2", ".past-pole")).toHaveAttribute("style", /left: 29\.33/);
  await expect(band("beta1", ".dies-out")).toHaveCount(0);
  await app.type("k1", "0.6");
  await expect(band("beta1", ".dies-out")).toHaveCount(1);
});

test("a number box reads what was meant, and leaves half-typed text alone", async ({ app, page }) => {
  await app.open();
  for (const [text, value] of [["0,25", "0.25"], ["1e-5", "0.00001"], ["30%", "0.3"], ["100 000", "100000"]]) {
    await app.type("Q0", text);
    await expect(app.box("Q0")).toHaveValue(value);
  }
  await app.type("Q0", "1,000");
  await expect(page.locator(".sidebar .remark")).toContainText("Read as 1000");
  for (const text of ["1e-", "0."]) {
    await app.box("k1").fill(text);
    await settled(page);
    await expect(app.box("k1")).toHaveValue(text);
  }
  await app.type("k1", "abc");
  await expect(page.getByText("“abc” is not a number. It is still 0.1.")).toBeVisible();
});

test("a tiny value moves finely, and values reset one by one or all at once", async ({ app }) => {
  await app.open("set=k1:0.6,S:5000&until=50");
  await app.slider("sigma").press("ArrowRight");
  await expect(app.box("sigma")).toHaveValue("0.0031");
  await app.button(/^Fine control of σ/).click();
  await app.drag(app.slider("sigma"), 0.3, 0.5);
  expect(Number(await app.box("sigma").inputValue())).toBeCloseTo(0.0045, 3);
  await app.button(/^Reset k₁/).click();
  await expect(app.box("k1")).toHaveValue("0.1");
  await app.button("Reset all").click();
  await expect(app.r0).toHaveText("2.9895");
  await expect(app.box("time-span")).toHaveValue("100");
});

test("series can be shown, hidden, shared out and read under the pointer", async ({ app, page }) => {
  await app.open(`source=${packed(SIR)}`);
  const card = app.card("People over time");
  for (const name of ["R(t)", "New infections", "Share of population", "Log scale"]) await card.getByLabel(name, { exact: true }).check();
  await card.getByRole("checkbox", { name: "R", exact: true }).uncheck();
  await settled(page);
  const [data, R] = [await app.data(card), "R(t), new infections per case at the time"];
  expect(Object.keys(data)).toEqual(["Time", "S (%)", "I (%)", "New infections per unit of time (%)", R]);
  data[R].forEach((r, row) => expect(r).toBeCloseTo(0.03 * data["S (%)"][row], 7));
  await card.locator("canvas").hover();
  await expect(card.locator(".tooltip")).toContainText(/Time: \d+.*R\(t\)/);
});

test("a run that blows up shows what it has and says why", async ({ app }) => {
  await app.open(`source=${packed("state X = 1; -> X : X^2")}`);
  await expect(app.card("People over time")).toContainText("stopped at t = 1: X grows without bound");
  expect(await app.blemishes("has no parameters")).toEqual([]);
});

test("the main curves have the room on a laptop", async ({ app, page }) => {
  await app.open();
  const canvas = page.locator(".over-time canvas");
  const box = await canvas.boundingBox();
  await canvas.hover({ position: { x: 0.93 * box.width, y: 100 } });
  await expect(page.locator(".tooltip")).toContainText(/Years: (9[5-9]|100)/);
  expect(box.width).toBeGreaterThan(0.47 * 1440);
});
