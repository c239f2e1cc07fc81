import { expect, MODELS, packed, rnought, settled, SIR, test } from "../support/app.js";

const TABS = ["thresholds", "thresholds&part=map", "equilibria", "sensitivity", "control", "chance", "model"];
const BACKWARD = `state S = 60; infected I = 40; param beta = 0.009 in 0 .. 0.02; param a = 0.1; param gamma = 1
S => I : beta*S*I*(1 + a*I); I -> S : gamma*I`;

for (const model of MODELS) {
  test(`every tab opens on a result for ${model}`, async ({ app }) => {
    for (const tab of TABS) {
      await app.open(`model=${model}&view=${tab}`);
      expect(await app.blemishes(), tab).toEqual([]);
      await expect(app.page.locator("main")).not.toContainText(/Working…|took more than|solver stopped/);
    }
  });
}

test("equilibria come with their stability, and a click starts a path in the phase plane", async ({ app, page }) => {
  await app.open("view=equilibria");
  await expect(app.card("Equilibria")).toContainText(/unstable/i);
  await expect(app.card("Bifurcation diagram")).toContainText("forward");
  await app.card("Phase plane").locator("canvas").click();
  await expect(page).toHaveURL(/starts=/);
});

test("a backward bifurcation is named, and the verdict warns of it", async ({ app }) => {
  await app.open(`source=${packed(BACKWARD)}&view=equilibria`);
  await expect(app.r0).toHaveText("0.9000");
  await expect(app.verdict).toContainText("Yet from this start infection stays");
  await expect(app.card("Bifurcation diagram")).toContainText("backward");
  await app.open(`source=${packed(BACKWARD)}&set=S:99.9,I:0.1`);
  await expect(app.verdict).toContainText("a large outbreak can persist");
});

test("sensitivity is put in words, and a seed gives the same samples", async ({ app }) => {
  const spread = async (seed) => {
    await app.open(`view=sensitivity&seed=${seed}`);
    return app.data(app.card("How R₀ is spread"));
  };
  const first = await spread(5);
  await expect(app.card("In words")).toContainText(/10% more treatment of the aware \(k₂\) lowers R₀ by about 8/);
  expect(await spread(5)).toEqual(first);
  expect(await spread(6)).not.toEqual(first);
});

test("the map's point can be dragged, and several levers end it together", async ({ app, page }) => {
  await app.open("view=thresholds&part=map&x=k1&y=k2");
  await app.card("Several levers together").getByRole("button", { name: /Apply/ }).click();
  await expect(app.r0).toHaveText(/^(0\.99|1\.0000)/);
  await app.button("Reset all").click();
  await app.drag(app.card("Map of two parameters").locator("canvas"), [0.3, 0.6], [0.7, 0.2]);
  await expect(page).toHaveURL(/set=k2:1\.\d+,k1:1\.\d+/);
});

test("counting arrivals adds a curve that has no pole, for as long as it is ticked", async ({ app, page }) => {
  await app.open("x=p2");
  const [card, tick] = [app.card("R₀ against"), page.getByLabel("Count infected arrivals")];
  await card.getByText("More options").click();
  await tick.check();
  await expect(card).toContainText("The dashed curve");
  const curves = await app.data(card);
  expect(curves["R₀"].some(Number.isNaN)).toBe(true);
  expect(curves["R₀, counting arrivals"].every(Number.isFinite)).toBe(true);
  await tick.uncheck();
  await expect(card).not.toContainText("The dashed curve");
  await app.open("model=sir");
  await card.getByText("More options").click();
  await expect(tick).toHaveCount(0);
});

test("the best control costs what the command line says, and a drawn schedule costs more", async ({ app, page }) => {
  await app.open("model=treatment-education&view=control");
  const costs = app.card("What it costs");
  const best = await costs.getByRole("row", { name: "The best plan" }).getByRole("cell").first().textContent();
  expect(Number(best)).toBeCloseTo(JSON.parse(rnought("control", "treatment-education")).cost, 2);
  await expect(costs).toContainText("The search converged");
  await page.getByText("Show the mathematics").click();
  await expect(app.card("The conditions behind it").locator("math").first()).toBeVisible();
  await app.drag(app.card("The best effort").locator("canvas"), [0.2, 0.2], [0.6, 0.3]);
  await expect(costs).toContainText(/Your schedule costs .* more than the best/);
});

test("a plan says what it makes least, and owns up when it wins by losing people", async ({ app }) => {
  await app.open("view=control&prices=theta:1000");
  await expect(app.card("What it costs")).toContainText(/A death costs nothing in it.*This plan wins by losing people/);
});

test("chance tells an outbreak that never took off from one that ran its course", async ({ app }) => {
  await app.open(`source=${packed(SIR)}&view=chance&until=400`);
  const shares = await app.data(app.card("How often it dies out"));
  const last = (name) => Object.entries(shares).find(([heading]) => heading.startsWith(name))[1].at(-1);
  expect(Math.abs(last("Never took off") - 100 / 3)).toBeLessThan(7); // Two standard errors of 200 runs.
  expect(last("Never took off") + last("Ran its course")).toBeCloseTo(100, 6);
});

test("chance draws new infections when a link asks for them", async ({ app }) => {
  await app.open(`source=${packed(SIR)}&view=chance&until=400&of=new-infections`);
  const card = app.card("Many possible epidemics");
  await expect(card.getByLabel("Show")).toHaveValue("new-infections");
  const smooth = Object.entries(await app.data(card)).find(([heading]) => heading.startsWith("Deterministic"))[1];
  expect(smooth.at(-1)).toBeCloseTo(939.6, 0); // The final size at R₀ = 3, less the first case.
});

test("a search that finds no equilibrium says so, and why", async ({ app }) => {
  await app.open(`source=${packed(SIR)}&view=equilibria`);
  await expect(app.card("Equilibria")).toContainText(/No endemic equilibrium was found.*In a long run the infection ends/);
});

test("a seed gives the same runs on any number of workers", async ({ app, page }) => {
  const results = [];
  for (const workers of [1, 3]) {
    await page.addInitScript((value) => Object.defineProperty(navigator, "hardwareConcurrency", { value, configurable: true }), workers);
    await app.open("model=treatment-noise&view=chance&seed=7");
    results.push(await app.data(app.card("Many possible epidemics")));
  }
  expect(results[1]).toEqual(results[0]);
  await expect(app.card("Does noise end it?")).toContainText(/The exponent is .* ± /);
  await expect(app.card("Does noise end it?").getByRole("combobox")).toHaveValue("sigma");
});

test("a long job can be cancelled, and the sliders stay live meanwhile", async ({ app, page }) => {
  await app.open("view=chance");
  await page.getByLabel("Runs", { exact: true }).fill("10000");
  await app.box("k1").fill("0.6");
  await expect(app.r0).toHaveText("1.6257");
  await app.button("Cancel").click();
  await expect(page.getByText("Cancelled: the result is unfinished.")).toBeVisible();
});

test("Cancel holds when it is pressed while a new value waits its turn", async ({ app, page }) => {
  await app.open("view=chance");
  await page.getByLabel("Runs", { exact: true }).fill("10000");
  await page.getByLabel("Runs", { exact: true }).press("Enter");
  await app.button("Cancel").evaluate(async (cancel) => {
    const slider = document.querySelector("input[type=range][name=k1]");
    slider.value = 0.6;
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    await new Promise((resolve) => setTimeout(resolve));
    cancel.click();
  });
  await settled(page);
  await expect(page.getByText("Cancelled: the result is unfinished.")).toBeVisible();
  await app.box("k1").fill("0.7");
  await expect(page.getByText("Cancelled: the result is unfinished.")).toBeHidden();
});

test("pinned and varied runs are drawn, compared and kept in the link", async ({ app, page }) => {
  await app.open();
  await app.button("Pin to compare").click();
  await app.type("k1", "0.6");
  await app.button(/^Vary k₁/).click();
  await expect(page).toHaveURL(/vary=k1:0\.5:1:1\.5.*&pin=/);
  await page.reload();
  await expect(app.card("Runs compared").getByRole("row", { name: /^R₀/ })).toContainText(/1\.6257\s*2\.9895/);
});

test("the Model tab's equations copy as LaTeX, and its diagram follows time", async ({ app, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await app.open("view=model");
  await app.card("R₀ as a formula").getByRole("button", { name: "Copy as LaTeX" }).click();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toContain(String.raw`\frac{\beta_{1} + \sigma}{\Delta_{1}}`);
  await page.getByRole("slider", { name: "Time", exact: true }).press("Home");
  await expect(page.locator(".diagram .count").first()).toHaveText("99,000");
});

test("all sixty figures are drawn in the gallery, beside the checks", async ({ app, page }) => {
  await app.open("view=papers");
  await expect(page.locator(".figure")).toHaveCount(60);
  for (const card of await page.locator(".figure, .claims").all()) {
    await card.scrollIntoViewIfNeeded();
    await settled(page);
  }
  await expect(page.locator(".absence")).toHaveCount(0);
  expect(await app.blemishes()).toEqual([]);
  await expect(page.getByText(/\d+ of \d+ claims agree/)).toHaveCount(5);
});

test("every figure opens with live sliders and its curves drawn", async ({ app, page }) => {
  test.slow();
  await app.open("view=papers");
  for (const link of await page.locator(".figure a").evaluateAll((links) => links.map((link) => link.hash))) {
    await page.evaluate((link) => (location.hash = link), link);
    await expect(page.locator(".heading")).toContainText(new URLSearchParams(link).get("title"));
    await settled(page);
    await expect(app.notices).toHaveCount(0);
    await expect(page.locator(".card canvas").first()).toBeVisible();
    expect(await app.blemishes(), link).toEqual([]);
  }
});

test("a paper's figure keeps its name, caption and axis as a slider moves, and Back returns to it", async ({ app, page }) => {
  await app.open("view=papers");
  const link = page.getByRole("link", { name: "Figure 7.15" });
  await link.click();
  await app.type("theta", "0.9");
  await expect(page.locator(".heading")).toContainText(/Figure 7.15.*The thesis has/);
  await expect(app.card("R₀ against p₂")).toBeVisible();
  await page.goBack();
  await page.goBack();
  await settled(page);
  await expect(link).toBeInViewport();
});

test("the pages can be visited from a model, which is whole on the way back", async ({ app, page }) => {
  await app.open("set=k1:0.6");
  const r0 = await app.r0.textContent();
  for (const name of ["Papers", "Lessons"]) {
    await page.getByRole("navigation", { name: "Pages" }).getByRole("button", { name }).click();
    await settled(page);
    await expect(page.locator("main.page h2").first()).toBeVisible();
    await page.goBack();
    await settled(page);
    await expect(app.r0).toHaveText(r0);
    expect(await app.blemishes()).toEqual([]);
  }
});

test("a pin is named after all that differs, and what is averted stands under the new run", async ({ app }) => {
  await app.open("pin=&set=epsilon:0.21,k1:1.5");
  await expect(app.verdict).toContainText("Compared with ε = 0.2, k₁ = 0.1");
  await expect(app.card("Runs compared").getByRole("row", { name: /Infections averted/ }).getByRole("cell")).toHaveText([/^[\d,]+$/, "–"]);
});

test("the map keeps its axes, swaps them, and gives the value under the pointer", async ({ app, page }) => {
  const axes = () => Promise.all(["Across", "Up"].map((name) => page.getByRole("combobox", { name, exact: true }).inputValue()));
  await app.open("view=thresholds&part=map&x=k1&y=k2&colour=peak");
  await app.type("k2", "0.9");
  expect(await axes()).toEqual(["k1", "k2"]);
  await page.getByRole("combobox", { name: "Across" }).selectOption("k2");
  await settled(page);
  expect(await axes()).toEqual(["k2", "k1"]);
  await page.locator(".map canvas").hover();
  await expect(page.locator(".tooltip")).toContainText(/Most infected at once: [\d,]+Treatment of the aware, k₂/);
  // One corner runs away, and the rest must still take several colours.
  const svg = (await app.save(app.card("Map of two"), "SVG drawing")).toString();
  const colours = svg.match(/fill="#\w+"/g);
  expect([...new Set(colours)].filter((colour) => colours.filter((own) => own === colour).length > 30).length).toBeGreaterThan(5);
});

test("the last lever stays ticked, and a fourth says why combinations go", async ({ app }) => {
  await app.open("view=thresholds&part=map&joint=k1");
  await expect(app.card("Several levers").getByRole("checkbox", { checked: true })).toBeDisabled();
  await app.open("view=control&prices=k1:1000,k2:1000,theta:1000,beta1:1000");
  await expect(app.card("Strategies compared")).toContainText("two or three levers");
});

test("a refused number says why and leaves nothing, and a range takes either end first", async ({ app, page }) => {
  await app.open("model=sir&view=sensitivity");
  const [address, samples] = [page.url(), page.getByLabel("Samples", { exact: true })];
  await samples.selectText();
  await samples.pressSequentially("50000");
  await samples.press("Enter");
  await settled(page);
  await expect(app.card("If the parameters")).toContainText("It is still 1,000");
  await expect(page).toHaveURL(address);
  await page.getByText("Set each range").click();
  for (const [end, value] of [["Lowest β", "0.5"], ["Highest β", "0.8"]]) await page.getByLabel(end).fill(value).then(() => page.keyboard.press("Enter"));
  await expect(page).toHaveURL(/ranges=beta:0.5:0.8/);
});

test("runs and samples are apart, but a released link's runs are its samples", async ({ app, page }) => {
  await app.open("model=sir&view=sensitivity&runs=50");
  await expect(page.getByLabel("Samples", { exact: true })).toHaveValue("50");
  await app.button("Chance").click();
  await page.getByLabel("Runs", { exact: true }).fill("80");
  await page.getByLabel("People at the start").fill("10000");
  await expect(app.card("Many possible")).toContainText("The number of first cases is then 10.");
  await app.button("Sensitivity").click();
  await expect(page.getByLabel("Samples", { exact: true })).toHaveValue("50");
});

test("after Cancel nothing says that it is working", async ({ app, page }) => {
  await app.open("view=sensitivity");
  await page.getByLabel("Samples", { exact: true }).fill("10000");
  await page.locator(".job.running button").evaluate((cancel) => cancel.click());
  await settled(page);
  await expect(page.locator("main")).not.toContainText("Working…");
  await expect(app.button("Start again")).toBeVisible();
});

test("a parameter that only sets the start is not offered as a control", async ({ app, page }) => {
  await app.open("model=vaccination&view=control");
  await expect(page.getByLabel("Price of β")).toBeVisible();
  await expect(page.locator("main")).not.toContainText("Fraction vaccinated");
});
