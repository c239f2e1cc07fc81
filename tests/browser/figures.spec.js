import { mkdirSync, writeFileSync } from "node:fs";
import { PNG } from "pngjs";
import { expect, packed, rnought, SIR, test } from "../support/app.js";
import { typeset } from "../support/documents.js";

/** SIS with saturating treatment. R₀ is β/3, and equilibria solve β(1 − I) = 1 + 2/(1 + 20 I). */
const BACKWARD = `state S = 0.6; infected I = 0.4; param beta = 2.5 in 0 .. 5; param a = 20 in 1 .. 30
S => I : beta*S*I; I -> S : I + 2*I/(1 + a*I)`;

test("a saved figure has its true size, names its model and its runs, and needs neither colour nor our font", async ({ app, page }) => {
  await app.open("model=sir&pin=before&pin-set=beta:0.2");
  const card = app.card("People over time");
  await card.getByText("Save").click();
  await card.getByLabel("One column").check();
  await card.getByLabel("Black and white").check();
  const [download] = await Promise.all([page.waitForEvent("download"), card.getByRole("button", { name: "CSV data" }).click()]);
  expect(download.suggestedFilename()).toBe("sir_one_outbreak_people_over_time.csv");

  const file = await app.save(card, "PNG image");
  const { width, data } = PNG.sync.read(file);
  expect((1000 * width) / file.readUInt32BE(file.indexOf("pHYs") + 4)).toBe(85);
  expect(data.every((value, place) => place % 4 === 3 || value === data[place - (place % 4)])).toBe(true);

  const svg = (await app.save(card, "SVG drawing")).toString();
  expect(svg).toContain('width="85mm"');
  for (const text of ["SIR: one outbreak", "Number of people", "S Susceptible", "before"]) expect(svg).toContain(`>${text}</text>`);
  await page.goto("about:blank");
  await page.setContent(svg.replace(/font-family="[^"]*"/, 'font-family="monospace"'));
  const cut = await page.evaluate(() => {
    const sheet = document.querySelector("svg").getBoundingClientRect();
    const isCut = ({ left, right, top, bottom }) => left < sheet.left || right > sheet.right || top < sheet.top || bottom > sheet.bottom;
    return [...document.querySelectorAll("text")].filter((text) => isCut(text.getBoundingClientRect())).map((text) => text.textContent);
  });
  expect(cut).toEqual([]);
});

test("runs share round times, with the solver's own values even at a jump", async ({ app, page }) => {
  const model = `${SIR}time 0 .. 365 "days"\nat 20 move S -> R : 0.5*S`;
  await app.open(`source=${packed(model)}&pin=slow&pin-set=beta:0.2&change=gamma:0.15:30.3`);
  const table = await app.data(app.card("People over time"));
  expect(table.Days).toEqual(Array.from({ length: 366 }, (_, day) => day));
  expect(Object.values(table).flat().some(Number.isNaN)).toBe(false);
  const printed = rnought("run", page.url(), "--points", "366").trim().split("\n").slice(1);
  printed.forEach((line, day) => expect(table["S (now)"][day]).toBeCloseTo(Number(line.split(",")[1]), 4));

  await app.open(`source=${packed(model)}&view=control&prices=gamma:1000`);
  const classes = await app.data(app.card("With and without it"));
  for (const other of [classes, await app.data(app.card("The best effort")), await app.data(app.card("Each strategy"))]) {
    expect(other.Days).toEqual(table.Days);
  }
  const alone = rnought("run", page.url(), "--points", "366").trim().split("\n").slice(1);
  alone.forEach((line, day) => expect(classes["S without control"][day]).toBeCloseTo(Number(line.split(",")[1]), 2));
});

test("a table is copied with numbers as numbers and text as text", async ({ app, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  const model = `state S = 12000; infected I_T = 1 "=1+1 & <b>50%"; param beta_1 = 0.00002; param gamma = 0.1
S => I_T : beta_1*S*I_T; I_T -> S : gamma*I_T; output small = 0.00002 "=1+1"`;
  await app.open(`source=${packed(model)}&show=small`);
  const card = app.card("People over time");
  await card.getByRole("button", { name: "Table" }).click();
  const copied = async (button) => {
    await card.locator("summary", { hasText: "Copy this table" }).click();
    await card.getByRole("button", { name: button }).click();
    await expect(page.locator(".toast")).toContainText(button.includes("LaTeX") ? "LaTeX copied" : "Table copied");
    return page.evaluate(async () => {
      const [item] = await navigator.clipboard.read();
      return Object.fromEntries(await Promise.all(item.types.map(async (type) => [type, await (await item.getType(type)).text()])));
    });
  };
  const forms = await copied("Copy table");
  expect(forms["text/plain"].split("\n").slice(0, 2)).toEqual(["Time\tS\tI_T =1+1 & <b>50%\t'=1+1", "0\t12000\t1\t2E-5"]);
  expect(forms["text/html"]).toContain("I<sub>T</sub> =1+1 &amp; &lt;b&gt;50%");
  const latex = (await copied("Copy as LaTeX"))["text/plain"];
  expect(latex).toContain(String.raw`Time & S & I\textsubscript{T} =1+1 \& $<$b$>$50\% & =1+1 \\`);
  expect(latex).toContain(String.raw`$0$ & $12{,}000$ & $1$ & $2\times10^{-5}$ \\`);
});

test("a long and wide table, copied as LaTeX, fits on the pages of an article", async ({ app, page, context }, info) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await app.open("model=ethiopia&pin=before&pin-set=theta:0.5");
  const card = app.card("People over time");
  await card.getByRole("button", { name: "Table" }).click();
  await card.locator("summary", { hasText: "Copy this table" }).click();
  await card.getByRole("button", { name: "Copy as LaTeX" }).click();
  await expect(page.locator(".toast")).toContainText("LaTeX copied");
  const latex = await page.evaluate(() => navigator.clipboard.readText());
  expect(latex.match(/begin\{table\}/g).length).toBeGreaterThan(3);
  mkdirSync(info.outputPath(), { recursive: true });
  writeFileSync(info.outputPath("main.tex"), `\\documentclass{article}\\begin{document}\n${latex}\\end{document}\n`);
  expect((await typeset(info.outputPath())).faults).toEqual([]);
});

test("totals that add hosts and vectors say so", async ({ app }) => {
  const model = `state S = 99; infected I = 1; state U = 999; infected V = 1; param a = 0.3
S => I : a*S*V/1000; I -> S : 0.1*I; U => V : a*U*I/100; V -> U : 0.1*V`;
  await app.open(`source=${packed(model)}&pin=nets&pin-set=a:0.1`);
  await expect(app.card("Runs compared")).toContainText("New infections, all groups together");
});

test("the bifurcation diagram is drawn against R₀, and says where that is not the whole story", async ({ app }) => {
  await app.open(`source=${packed(BACKWARD)}&view=equilibria&x=beta`);
  const card = app.card("Bifurcation diagram");
  await card.getByLabel("Draw against R₀").check();
  await expect(card).toContainText("and R₀ = 0.583,");
  const rows = (await app.save(card, "CSV data")).toString().split("\r\n").filter((row) => row.startsWith('"Endemic'));
  expect(rows.length).toBeGreaterThan(20);
  for (const [r0, level] of rows.map((row) => row.split(",").slice(-2).map(Number))) {
    expect(3 * r0 * (1 - level / 100)).toBeCloseTo(1 + 2 / (1 + level / 5), 5);
  }
  await app.drag(card.locator("canvas"), 0.5, 0.8);
  expect(Number(await app.r0.textContent())).toBeGreaterThan(1.2);
  await card.getByRole("combobox").selectOption("a");
  await expect(card).toContainText("R₀ does not change with a");

  await app.open(`source=${packed(BACKWARD.replace("beta*S", "beta*(5 - beta)*S"))}&view=equilibria&x=beta&byr0=1`);
  await expect(card).toContainText("Different values of β give the same R₀");
  // Past b = 1, births alone keep the infection going.
  const births = "state S = 1; infected I = 0.1; param b = 0.5 in 0 .. 2; -> S : 1; S -> : S; S => I : 0.5*S*I; -> I : b*I; I -> : I + I^2";
  await app.open(`source=${packed(births)}&view=equilibria&x=b&byr0=1`);
  await expect(card).toContainText("that have no R₀ are left out");
});
