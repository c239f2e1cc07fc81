import { readFileSync } from "node:fs";
import { inflateRawSync } from "node:zlib";
import { expect, packed, settled, SIR, test } from "../support/app.js";

const EQUATIONS = "Model equations\ndS/dt = -βSI/N\ndI/dt = βSI/N - γI\ndR/dt = γI\nβ = 0.3 per day";
const DATED = readFileSync("solver/tests/tables/dated-prevalence.csv");
const models = (page) => page.getByLabel("Model", { exact: true });

test("one's own model starts from an invitation, and every guess is marked and can be changed", async ({ app, page }) => {
  await app.open();
  await models(page).selectOption({ label: "Type or paste your own…" });
  await expect(app.button("Try this example")).toBeVisible();
  await expect(page.locator(".findings .error")).toHaveCount(0);
  await expect(page.locator(".cm-content")).toBeFocused();
  await app.write(EQUATIONS);
  const proposal = page.locator(".proposal");
  await expect(proposal.locator(".equation")).toHaveCount(4);
  await expect(proposal).toContainText("Left out: “Model equations”");
  await expect(proposal.locator(".guess > span")).toHaveText(["S(0) =", "I(0) =", "R(0) =", "N =", "γ ="]);
  await expect(proposal.getByLabel("Counted in")).toHaveValue("days");
  await proposal.getByLabel("N =").fill("S +");
  await expect(app.button("Use this model")).toBeDisabled();
  await expect(proposal.getByLabel("N =")).toBeFocused();
  await proposal.getByLabel("N =").fill("1e6");
  await proposal.getByLabel("S(0) =").fill("999");
  await expect(proposal).toContainText("An R₀ of 0.003 is unusual");
  await expect(proposal).toContainText("The starts add up to 999, but N is 1,000,000");
  await proposal.getByLabel("N =").fill("1000");
  await proposal.getByText("Change the equations").click();
  await proposal.getByLabel("dI/dt =").fill("beta*S*I/N - 2*gamma*I");
  await settled(page);
  await app.button("Use this model").click();
  await expect(app.r0).toHaveText("1.5000");
});

test("numbered weeks of cases give the SEIR template its own R₀ back, and the fit outlasts another tab", async ({ app, page }) => {
  await app.open("view=data");
  await models(page).selectOption({ label: "SEIR with vaccination" });
  await expect(app.r0).toHaveText("2.3333");
  // The template's equations with β = 0.4, by small steps.
  let [S, V, E, I, R] = [99990, 0, 0, 10, 0];
  const weeks = Array.from({ length: 27 }, (_, week) => {
    let cases = 0;
    for (let step = 0; step < 7000; step++) {
      const [fromS, fromV, dt] = [4e-6 * S * I, 4e-7 * V * I, 0.001];
      cases += dt * (fromS + fromV);
      [S, V, E, I, R] = [S + dt * (0.004 * (V + R) - fromS - 0.002 * S), V + dt * (0.002 * S - fromV - 0.004 * V), E + dt * (fromS + fromV - 0.2 * E), I + dt * (0.2 * E - 0.15 * I), R + dt * (0.15 * I - 0.004 * R)];
    }
    return `${week + 1}\t${Math.round(cases)}`;
  });
  await page.getByLabel("Paste a table").fill("t\tI\n1\t5\n2\t6");
  await page.keyboard.insertText(["Week\tCases", ...weeks].join("\n"));
  await expect(page.getByLabel("Times are in")).toHaveValue("weeks");
  await expect(page.getByLabel("Measures")).toHaveValue("new-infections");
  await expect(page.locator(".preview tbody tr").first()).toContainText("0 to 7");
  await app.button("Use this series").click();
  await app.button("Fit").click();
  await settled(page);
  await app.button("Explore").click();
  await app.button("Data").click();
  await app.button("Apply the fit").click();
  await expect(app.r0).toHaveText(/^1\.86[67]/);
});

test("a model with no unit is asked for one, and a released link keeps years with a note", async ({ app, page }) => {
  await app.open(`source=${packed(SIR)}`);
  await app.drop("dated.txt", DATED);
  await expect(app.button("Use this series")).toBeDisabled();
  await page.getByLabel("The model counts").selectOption("days");
  await expect(page.locator(".preview tbody tr").nth(1)).toHaveText("2021-03-063.9345");
  await app.button("Use this series").click();
  await expect(page.getByLabel("It starts on")).toHaveValue("2021-03-01");
  await app.open(`source=${packed(SIR)}&view=data&data=${packed("I\nI,1,calendar\n2020.5,1,,\n2021.5,2,,")}`);
  await expect(app.card("The series")).toContainText("it is taken to be years");
});

test("a workbook offers its sheets, a list of cases stays out of the link, and a second series is weighed", async ({ app, page }) => {
  await app.open("model=sir");
  await app.drop("cases.xlsx", readFileSync("solver/tests/tables/cases.xlsx"));
  await expect(page.getByLabel("Sheet")).toHaveValue("Weekly");
  await page.getByLabel("Sheet").selectOption("Rates");
  await expect(app.card("Add data")).toContainText("What does this series measure?");
  await app.drop("cases.csv", readFileSync("solver/tests/tables/line-list.csv"));
  await app.button("Use this series").click();
  const stored = inflateRawSync(Buffer.from(page.url().match(/&data=([^&]+)/)[1], "base64url")).toString();
  expect(stored.split("\n").slice(2).map((line) => line.replace(/^[\d.]+/, ""))).toEqual([",2,,", ",0,,", ",1,,", ",2,,"]);
  await app.drop("share.csv", "date,Prevalence (%)\n2022-05-02,0.1\n2022-05-04,0.2");
  await app.button("Use this series").click();
  await expect(page).toHaveURL(/loss=balanced/);
  await expect(page.locator(".misfit")).toContainText(/“New cases” by .* and “Prevalence \(%\)” by/);
});

test("data stay through a renamed class, another model and a template", async ({ app, page }) => {
  await app.open(`source=${packed(SIR)}&view=model&edit=1&data=${packed("Ward\nI,1,model\n1,5,,\n2,6,,")}`);
  await app.write(SIR.replaceAll(/\bI\b/g, "Sick"));
  await app.button("Data").click();
  await expect(page.getByLabel("Measures")).toHaveValue("Sick");
  await models(page).selectOption("sir");
  await expect(app.notices).toContainText("“Ward” are kept, but match nothing");
  await page.getByLabel("Measures").selectOption("I");
  await models(page).selectOption({ label: "SEIR with vaccination" });
  await settled(page);
  await expect(page.getByLabel("Measures")).toHaveValue("I");
});

test("a saved model has its sliders' values, and a broken draft is neither shared nor lost", async ({ app, page }) => {
  await app.open(`source=${packed(SIR)}&view=model&edit=1&set=beta:0.6`);
  expect((await app.download(() => app.button("Save as .epi").click())).toString()).toContain("param beta = 0.6 in");
  await app.write(`title "Half done"\n${SIR}I -> : (`);
  await app.button("Share").click();
  await expect(page.getByRole("dialog")).toContainText("no link was copied");
  await page.keyboard.press("Escape");
  await app.button("Back to the last good text").click();
  await expect(page.locator(".cm-content")).not.toContainText("Half done");
  await app.more("Saved scenarios and drafts…");
  await expect(app.button(/^Half done/)).toBeVisible();
});

test("a preset sets only what it names", async ({ app, page }) => {
  await app.open("model=treatment-education&set=u:0.5");
  await app.button("A strong campaign").click();
  await expect(page).toHaveURL(/set=u:0.5,epsilon0:2.7/);
});

test("a file is known by what it holds, and a backup brings everything back", async ({ app, page }) => {
  await app.open("model=sir&view=data&set=beta:0.6");
  await app.drop("saved.csv", "rnought scenarios 1\n#v=1&model=si&title=Mine\n");
  await app.drop("notes.txt", "Buy milk.\nCall home.");
  await expect(app.notices).toContainText("Nothing has changed");
  await app.more("Add as a lesson step");
  await app.more("Saved scenarios and drafts…");
  const dialog = page.getByRole("dialog");
  await expect(dialog).toContainText("has not agreed to keep your work");
  await dialog.locator("input[type=file]").setInputFiles({ name: "model.txt", mimeType: "text/plain", buffer: Buffer.from(SIR) });
  await expect(dialog).toContainText("is not a backup");
  await expect(app.r0).toHaveText("6.0000");
  await page.evaluate(() => localStorage.setItem("rnought.1.draft.5.5", "0123\nS -> : ("));
  await page.reload();
  await app.more("Saved scenarios and drafts…");
  const stored = () => page.evaluate(() => ({ ...localStorage }));
  const [before, backup] = [await stored(), await app.download(() => app.button("Save a backup").click())];
  expect(Object.keys(before)).toHaveLength(3);
  await page.evaluate(() => localStorage.clear());
  await app.open();
  await app.drop("backup.txt", backup);
  expect(await stored()).toEqual(before);
});
