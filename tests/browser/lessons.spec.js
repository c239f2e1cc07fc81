import { App, expect, packed, settled, SIR, test } from "../support/app.js";

const ANSWERS = {
  "One day at a time": [{ beta: "0.15" }],
  "Vaccination and herd immunity": [{ p: "0.7" }],
  "What R₀ means": [{ gamma: "0.4" }],
  "Which lever ends it?": [{ k1: "1.5" }],
  "When the formula misleads": [{ k1: "2", k2: "2" }],
  "What a campaign can and cannot change": [{ c: "0.5" }, { epsilon0: "2.9" }],
  "How chance ends epidemics": [{ I: "6" }],
  "What three weeks cannot tell": [],
};

for (const [title, answers] of Object.entries(ANSWERS)) {
  test(`the lesson “${title}” can be completed on a phone, with its words, chart and slider in sight`, async ({ app, page }) => {
    await page.setViewportSize({ width: 360, height: 640 });
    await app.open("view=lessons");
    await page.getByRole("link", { name: title }).click();
    const [lesson, left] = [page.locator(".lesson"), [...answers]];
    for (let finished = false; !finished; ) {
      await expect(lesson).toBeVisible();
      await settled(page);
      await expect(lesson).not.toContainText(/[{…]|\d\d\.\d+ people/);
      await expect(app.notices).toHaveCount(0);
      expect(await app.blemishes()).toEqual([]);
      for (const part of [".lesson-words", ".front :is(canvas, svg, table)", "input[type=range][name]"]) {
        await expect(page.locator(part).first(), await lesson.innerText()).toBeInViewport({ ratio: 0.98 });
      }
      expect(await page.locator(".lesson-words").evaluate((words) => words.scrollHeight - words.clientHeight)).toBeLessThan(2);
      if (await lesson.locator(".goal").count()) {
        await expect(lesson).toContainText("Goal not reached");
        for (const [name, value] of Object.entries(left.shift())) await app.type(name, value);
        await expect(lesson).toContainText("Goal reached");
      }
      finished = (await lesson.locator(".onward").textContent()) === "Finish";
      await lesson.locator(".onward").click();
    }
    await expect(page.getByRole("heading", { name: "Your own lesson" })).toBeVisible();
    expect(left).toEqual([]);
  });
}

test("a lecturer builds a lesson on their own model, and it travels as a link and as a file", async ({ app, page, browser }) => {
  await app.open(`source=${packed(SIR)}&set=beta:0.5`);
  await app.more("Add as a lesson step");
  await app.button("Lessons").click();
  await page.getByLabel("Ask for a prediction").pressSequentially("Will it <b>grow</b>?");
  await page.getByLabel("Text", { exact: true }).fill("R₀ is {r0}, so {1 - 1/r0%} must be immune.");
  await page.reload();
  const file = await app.download(() => app.button("Save as a file").click());
  await app.button("Start it").click();
  await expect(page).toHaveURL(/steps=/);

  const student = new App(await browser.newPage(), app.site);
  for (const open of [() => student.open(page.url().split("#")[1]), () => student.open().then(() => student.drop("lesson.txt", file))]) {
    await open();
    await expect(student.page.locator(".lesson")).toContainText("Predict. Will it <b>grow</b>?");
    await student.page.keyboard.press("PageDown");
    await expect(student.page.locator(".lesson")).toContainText("R₀ is 5, so 80% must be immune.");
  }
});

test("a newcomer finds the first lesson, and a prediction is answered with a button", async ({ app, page }) => {
  await app.open();
  await page.getByRole("link", { name: /New here/ }).click();
  await app.button("Next").click();
  await app.button("100").click();
  await expect(page.locator(".lesson")).toContainText("“100” is not right. 0.1 × 100 = 10");
  await app.button("Next").click();
  await app.button("27").click();
  await expect(page.locator(".arithmetic").getByRole("row", { name: /^I / })).toContainText(/100\s*27\s*10\s*117/);
  for (let back = 0; back < 5; back++) await page.goBack();
  await expect(page.locator(".lesson")).toHaveCount(0);
});

test("no question is asked beside R₀'s curve or a slider's colours, where those would answer it", async ({ app, page }) => {
  for (const [name, turns] of [["campaign", 1], ["campaign", 4], ["pole", 1], ["pole", 3], ["levers", 1]]) {
    await app.open(`lesson=${name}`);
    for (let turn = 0; turn < turns; turn++) await page.locator(".onward").click().then(() => settled(page));
    await expect(page.locator(".lesson")).toContainText("Predict.");
    await expect(page.locator(".r0-card, .bands span").filter({ visible: true })).toHaveCount(0);
  }
});

test("in Present a lesson ends with Finish or Leave, and another takes its place", async ({ app, page }) => {
  const lesson = page.locator(".lesson");
  await app.open("present=1&lesson=r0&step=5&model=sir");
  await app.button("Finish").click();
  await expect(lesson).toHaveCount(0);
  await app.open("present=1&lesson=r0");
  await page.evaluate(() => (location.hash = "present=1&lesson=pole"));
  await expect(lesson).toContainText("When the formula misleads");
  await app.drop("lesson.txt", "rnought lesson 1\ntitle: Mine\nstep: model=sir\ntext: Hello");
  await expect(lesson).toContainText(/Mine.*Hello/);
  await app.button("Leave the lesson").click();
  await expect(lesson).toHaveCount(0);
});

test("a step shows as written after a sweep, or with time paused", async ({ app, page }) => {
  await app.open("present=1&lesson=r0");
  await app.button("Sweep").click();
  await app.button("Play the run").click();
  await app.button("Pause").last().click();
  await app.button("Next").click();
  await expect(app.button("Pause")).toHaveCount(0);
  await settled(page);
  const shown = await page.locator(".over-time canvas").evaluate((canvas) => canvas.toDataURL());
  await page.reload();
  await settled(page);
  await expect(app.box("beta")).toHaveValue("0.3");
  expect(shown === (await page.locator(".over-time canvas").evaluate((canvas) => canvas.toDataURL()))).toBe(true);
});

test("the builder shows the sliders that were moved, checks as one types, and reopens its file", async ({ app, page }) => {
  await app.open("set=k2:1,theta:0.5");
  await app.more("Add as a lesson step");
  await app.button("Lessons").click();
  const step = page.getByRole("group", { name: "Step 1" });
  await page.getByLabel("Title of the lesson").fill("Test and treat");
  await step.getByLabel("Text", { exact: true }).fill("R₀ is {ro}.");
  await expect(step.locator(".remark")).toContainText("In {ro}:");
  await step.getByLabel("Text", { exact: true }).fill("R₀ is {r0}.");
  for (const [goal, said] of [["peak_I1 < 5%", "a count with a share"], ["peak_I1 < 1,000,000", "reached before"], ["r0", "cannot be read"], ["r0 ≤ 1", "can be checked"]]) {
    await step.getByLabel("Goal").fill(goal);
    await expect(step).toContainText(said);
  }
  await app.button("Change its scenario").click();
  await app.type("k1", "0.2");
  await app.button("Keep the changes").click();
  const file = await app.download(() => app.button("Save as a file").click());
  await page.evaluate(() => localStorage.clear());
  await page.reload();
  await page.locator(".builder input[type=file]").setInputFiles({ name: "lesson.txt", mimeType: "text/plain", buffer: file });
  await expect(page.getByLabel("Title of the lesson")).toHaveValue("Test and treat");
  await app.button("Start it").click();
  await expect(page.locator("input[type=range]")).toHaveCount(3);
  expect(await page.locator("input[type=range]").evaluateAll((all) => all.map((slider) => slider.name))).toEqual(["k2", "theta", "k1"]);
  await app.type("k1", "1.5");
  await expect(page.locator(".lesson")).toContainText("Goal reached");
});

test("a link that names only a lesson and a step opens that step's model", async ({ app, page }) => {
  await app.open("lesson=boxes&step=5");
  await expect(page.locator(".goal")).toHaveText("Goal not reached yet.");
  await expect(page).toHaveURL(/model=sir/);
});

test("a change to a step is not kept once the steps have moved", async ({ app, page }) => {
  await app.open("lesson=boxes");
  await app.button("Copy these steps into your own lesson").click();
  await app.button("Lessons").click();
  await app.button("Change its scenario").first().click();
  await app.button("Lessons").click();
  await app.button("Move down").first().click();
  await page.goBack();
  await expect(app.button("Keep the changes")).toBeDisabled();
});
