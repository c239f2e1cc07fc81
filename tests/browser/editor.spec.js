import { App, expect, packed, rnought, settled, SIR, test } from "../support/app.js";

const PASTED = String.raw`\frac{dS}{dt} &= \Lambda - \beta S I - \mu S \\
\frac{dE}{dt} &= \beta S I - (\sigma + \mu) E \\
\frac{dI}{dt} &= \sigma E - (\gamma + \mu) I`;

test("equations are pasted, confirmed, shared and opened in a fresh browser", async ({ app, page, browser }) => {
  await app.open();
  await page.getByLabel("Model", { exact: true }).selectOption({ label: "Type or paste your own…" });
  await app.write(PASTED);
  for (const name of ["E", "I", /^From S to E/]) await expect(page.getByRole("checkbox", { name, exact: true })).toBeChecked();
  await page.locator(".proposal").getByLabel("γ =").fill("0.19");
  await settled(page);
  await app.button("Use this model").click();
  const r0 = ((0.0005 * 1000 * 0.1) / (0.11 * 0.2)).toFixed(4);
  await expect(app.r0).toHaveText(r0);
  await expect(app.card("R₀ as a formula").locator("math")).toContainText("Λ");
  await app.button("Rewrite as flows").click();
  await expect(page.locator(".cm-content")).toContainText("S => E : beta*S*I");
  await settled(page);
  await app.button("Share").click();

  const fresh = new App(await browser.newPage(), app.site);
  await fresh.open((await page.getByLabel("Link", { exact: true }).inputValue()).split("#")[1]);
  for (const tab of ["Explore", "Thresholds", "Equilibria", "Sensitivity", "Control", "Chance", "Data"]) {
    await fresh.button(tab).click();
    await settled(fresh.page);
    await expect(fresh.r0).toHaveText(r0);
    expect(await fresh.blemishes(), tab).toEqual([]);
  }
  expect(fresh.faults).toEqual([]);
});

test("a broken text keeps the last results, is mended by a click, and leaves the sliders alone", async ({ app, page }) => {
  await app.open(`source=${packed(SIR)}&view=model&edit=1&set=beta:0.6`);
  await app.write(SIR.replace("gamma*I", "(gamma + deaths)*I"));
  await expect(page.locator(".cm-lintRange-error")).toHaveText("deaths");
  await expect(page.getByText("These are the last good results")).toBeVisible();
  await expect(app.r0).toHaveText("6.0000");
  await app.button("Declare as a parameter").click();
  await expect(app.r0).toHaveText("3.0000");
  await app.button("Write the sliders into the text").click();
  await expect(page.locator(".cm-content")).toContainText("param beta = 0.6 in");
  await settled(page);
  expect((await app.download(() => app.button("Save as .epi").click())).toString()).toContain("param deaths = 0.1");

  await page.locator(".cm-content").press("Control+End");
  await page.keyboard.type("R -> : dea");
  await expect(page.getByRole("option", { name: /^deaths/ })).toBeVisible();
});

test("a draft survives a reload, and opening a link does not overwrite it", async ({ app, page }) => {
  await app.open("model=sir&view=model&edit=1");
  await app.write(`title "Half done"\n${SIR}I -> : (`);
  await page.reload();
  await expect(page.locator(".cm-content")).toContainText("I -> : (");
  await app.open(`source=${packed(SIR)}&view=model&edit=1`);
  await app.write(SIR.replace("0.3", "0.4"));
  await page.reload();
  await expect(app.r0).toHaveText("4.0000");
  await app.more("Saved scenarios and drafts…");
  await app.button(/^Half done/).click();
  await expect(page.locator(".cm-content")).toContainText("I -> : (");
});

test("templates and dropped files open, SBML asks who is infected, and exports match the command line's", async ({ app, page }) => {
  await app.open("view=model");
  await page.getByText("Start from").click();
  await app.button("Host and vector").click();
  await expect(app.r0).toHaveText("1.5492");
  await app.drop("word.epi", Buffer.from(`\ufefftitle “Mine”\r\n${SIR.replaceAll(" ", "\u00a0")}`, "utf16le"));
  await expect(app.r0).toHaveText("3.0000");

  await app.drop("model.xml", rnought("export", "sir", "beta=0.5", "--to", "sbml").replace(/<annotation>.*?<\/annotation>/g, ""));
  await page.getByRole("checkbox", { name: "I Infectious" }).check();
  await settled(page);
  await app.button("Import").click();
  await expect(app.r0).toHaveText("5.0000");
  await settled(page);
  await page.getByText("Export", { exact: true }).click();
  expect((await app.download(() => app.button("Python (SciPy)").click())).toString()).toBe(rnought("export", page.url(), "--to", "python"));
});

test("an intervention is added without typing, and dragged along the time axis", async ({ app, page }) => {
  await app.open();
  await app.button("+ Intervention").click();
  await expect(page).toHaveURL(/change=k1:x2:10$/);
  await settled(page);
  await app.drag(app.card("People over time").locator("canvas"), 0.15, 0.45);
  await expect(page).toHaveURL(/change=k1:x2:[45]\d/);
  await expect(app.verdict).toContainText("before any intervention");
});

test("an endless model leaves the page alive", async ({ app, page }) => {
  await app.open(`source=${packed("time 0 .. 1e9; state X = 1; param w = 1000; -> X : sin(w*t)")}`);
  await expect(app.card("People over time")).toContainText("The run stopped");
  await page.getByLabel("Model", { exact: true }).selectOption("sir");
  await expect(app.r0).toHaveText("3.0000");
});
