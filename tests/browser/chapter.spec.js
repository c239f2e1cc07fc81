import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, packed, settled, SIR, test } from "../support/app.js";
import { compiled, opened, unzipped } from "../support/documents.js";

const WORD = "Word document";
const LATEX = "LaTeX project (zip)";
/** In millimetres, between the margins. */
const TEXT_WIDTH = 160.5;

const builtIn = (name) => ({ name, link: `model=${name}`, text: readFileSync(`solver/catalog/models/${name}.epi`, "utf8") });
const own = (name, text) => ({ name, link: `source=${packed(text)}`, text });
const stems = (folder) => readdirSync(folder).map((file) => file.split(".")[0]);
const ALL = [
  ...[...stems("solver/tests/expected"), "sir", "seir-ages", "hiv-tb"].map(builtIn),
  ...stems("solver/catalog/templates").map((name) => own(name, readFileSync(`solver/catalog/templates/${name}.epi`, "utf8"))),
];

async function write(app, folder, name, formats = { docx: WORD, zip: LATEX }) {
  mkdirSync(folder, { recursive: true });
  for (const [extension, button] of Object.entries(formats)) {
    writeFileSync(join(folder, `${name}.${extension}`), await app.download(() => app.button(button).click()));
  }
}

/** Each model's chapter, as LibreOffice and pdflatex have it. Every formula arrives, and nothing runs off the page. */
async function chapters(app, folder, models) {
  const shown = {};
  for (const { name, link } of models) {
    await app.open(link);
    shown[name] = await app.r0.textContent();
    await app.more("Write a chapter");
    await write(app, folder, name);
  }
  const found = [];
  for (const [place, word] of (await opened(folder, models.map(({ name }) => name))).entries()) {
    const { name } = models[place];
    const [latex, xml] = [await compiled(folder, name), await unzipped(folder, `${name}.docx`, "word/document.xml")];
    expect.soft([latex.faults, word.unread], name).toEqual([[], []]);
    expect.soft(word.formulas.length, name).toBe(xml.match(/<m:oMath>/g).length);
    expect.soft(word.pictures, name).toBe(xml.match(/<w:drawing>/g)?.length ?? 0);
    expect.soft(word.widest, name).toBeLessThan(TEXT_WIDTH);
    found.push({ ...models[place], r0: shown[name], word, latex });
  }
  return found;
}

for (const batch of [0, 1, 2]) {
  const models = ALL.filter((_, place) => place % 3 === batch);
  test(`the chapters of ${models.map(({ name }) => name).join(", ")} open in LibreOffice and compile`, async ({ app }, info) => {
    test.slow();
    for (const { name, text, r0, word, latex } of await chapters(app, info.outputPath(), models)) {
      const title = text.match(/title "(.*)"/)[1];
      const classes = text.match(/^(state|infected) /gm).length;
      const slopes = word.formulas.filter((formula) => /^\{d .*\} over \{d t\} =/.test(formula));
      expect.soft(slopes.length, name).toBeGreaterThanOrEqual(classes);
      expect.soft(word.pictures, name).toBeGreaterThanOrEqual(4);
      for (const part of [title, "Made with Rnought", "Analysis of the model", "Table 2", "Figure 3", "Tsitouras (2011)", r0]) {
        for (const written of [word.text, latex.text]) expect.soft(written.includes(part), `${name}: ${part}`).toBe(true);
      }
    }
  });
}

test("any text stays text, and what cannot be made is said", async ({ app }, info) => {
  const marks = String.raw`100% <b>&amp; {} $x_1^2 \input{x} #~`;
  const awkward = `title "Épidémie ወረርሽኝ 流行病 ${marks} \u0007"
    time 0 .. 50 "días"
    state S = 990 "${"Unbroken".repeat(20)}"; infected Я = 10 "[Заражённые]"; state size = 0; output décès = 0.1*size
    output mean = (${Array.from({ length: 30 }, (_, place) => `rate${place}*S`).join(" + ")})/(1 + size)
    param beta = 0.3 "${marks}" # unit: per bite & night; source: Abebe & Wang (2020) ${"very ".repeat(30)}
    ${Array.from({ length: 30 }, (_, place) => `param rate${place} = 0.001`).join("; ")}
    S => Я : beta*S*Я/(S + Я + size)
    Я -> size : (${Array.from({ length: 30 }, (_, place) => `rate${place}`).join(" + ")})*Я
    when Я > 100 until Я < 50 set beta = 0.5*beta`;
  const models = [own("awkward", awkward), builtIn("measles"), own("healthy", "state X = 1; X -> : X")];
  const [odd, measles, healthy] = await chapters(app, info.outputPath(), models);
  for (const part of [`Épidémie ወረርሽኝ 流行病 ${marks}`, "[Заражённые]", "per bite & night", "Abebe & Wang (2020)", "Not stated"]) {
    expect.soft(odd.word.text).toContain(part);
  }
  for (const part of ["100% <b>&amp;", "input{x} #", "U+12C8", "numbers in Unicode", "comes to hold"]) expect.soft(odd.latex.text).toContain(part);
  expect.soft(await unzipped(info.outputPath(), "awkward.zip", "main.tex")).toContain("ወረርሽኝ");
  for (const part of ["illustrative", "at intervals of", "no equilibria are sought", "Wang and Zhao (2008)"]) expect.soft(measles.word.text).toContain(part);
  expect.soft(measles.word.text).not.toContain("Newton");
  for (const part of ["is undefined", "has no parameters", "could not be made"]) expect.soft(healthy.word.text).toContain(part);
});

test("only the chosen parts are written, each value has its true source, and the link brings the values back", async ({ app, page }, info) => {
  await app.open("view=model&set=k1:0.6");
  expect([...app.site.served.keys()].filter((file) => file.includes("writer"))).toEqual([]);
  await page.locator("main").getByRole("button", { name: "Write a chapter" }).click();
  for (const part of ["Flow diagram", "Classes and equations", "Analysis in symbols", "Figures", "Tables of results", "Methods"]) {
    await page.locator("dialog[open]").getByLabel(part, { exact: true }).uncheck();
  }
  await write(app, info.outputPath(), "few", { zip: LATEX });
  await expect(page.locator("dialog[open]")).toContainText("Saved as");
  const text = await unzipped(info.outputPath(), "few.zip", "chapter.tex");
  expect(text.match(/\\section\{.*\}/g)).toEqual(["\\section{Parameters}", "\\section{Reproducing this work}"]);
  expect(text).toMatch(/\$k_\{1\}\$ & .* & 0\.6 & per year & Set for this study/);
  expect(text).toMatch(/\$Q_\{0\}\$ & .* & people per year & Assumed/);
  expect(text).toMatch(/\$\\mu\$ & .* & per year & \\citet\{GuyaandMekonnen2019\}/);
  await app.open(text.match(/\\href\{.*?\\#(.*?)\}/)[1].replaceAll("\\", ""));
  await expect(app.r0).toHaveText("1.6257");
});

test("a bifurcation diagram shows each threshold of the analysis, and an author's letters stay letters", async ({ app }, info) => {
  const hepatitis = `state S = 99; infected B = 1 "Hepatitis B only"; param beta = 0.01 in 0 .. 0.02 "Spread of hepatitis B"
    -> S : 10; S -> : 0.1*S; S => B : beta*S*B; B -> : 5*B`;
  const texts = [];
  for (const { name, link } of [own("two", readFileSync("solver/tests/models/hiv-tb.epi", "utf8")), own("far", hepatitis)]) {
    await app.open(link);
    await app.more("Write a chapter");
    await write(app, info.outputPath(), name, { zip: LATEX });
    texts.push(await unzipped(info.outputPath(), `${name}.zip`, "chapter.tex"));
  }
  expect(texts[0].match(/caption\{Bifurcation diagram/g)).toHaveLength(2);
  // R₀ = 20β, so the threshold is past the slider's end.
  expect(texts[1]).toContain("= 0.05 the bifurcation is forward");
  expect(texts[1]).not.toMatch(/epatitis \$/);
});

test("fitted values are said to be fitted", async ({ app, page }, info) => {
  await app.open("view=data");
  await app.button("Try a simulated example").click();
  await app.button("Use this series").click();
  await settled(page);
  await app.button("Fit").click();
  await app.button("Apply the fit").click();
  await settled(page);
  await app.more("Write a chapter");
  await write(app, info.outputPath(), "fitted", { zip: LATEX });
  const text = await unzipped(info.outputPath(), "fitted.zip", "chapter.tex");
  expect(text.match(/& Fitted/g)).toHaveLength(2);
  expect(text).toContain("Values were fitted to the series");
  expect(text).not.toContain("The fit was made with");

  await app.button("Close").click();
  await app.type("alpha", "0.5");
  await app.more("Write a chapter");
  await write(app, info.outputPath(), "stale", { zip: LATEX });
  expect(await unzipped(info.outputPath(), "stale.zip", "chapter.tex")).toContain("The fit was made with $\\alpha$ = 0.9");
});

test("if the writer cannot be fetched the window says so, and the next try works", async ({ app, page }) => {
  await app.open(`source=${packed(SIR)}`);
  await page.route("**/rnought-writer_bg.wasm", (route) => route.fulfill({ body: "cut off" }), { times: 1 });
  await app.more("Write a chapter");
  await app.button(WORD).click();
  await expect(page.locator("dialog[open]")).toContainText("could not be loaded");
  expect((await app.download(() => app.button(WORD).click())).subarray(0, 2).toString()).toBe("PK");
});
