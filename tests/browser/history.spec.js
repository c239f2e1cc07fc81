import { App, expect, settled, test } from "../support/app.js";

test("Back, Forward, Undo and Redo walk one history, which outlasts a reload", async ({ app, page }) => {
  const k1 = (value) => expect(app.box("k1")).toHaveValue(value);
  await app.open();
  for (const value of ["0.2", "0.3", "0.4", "0.5", "0.6"]) await app.type("k1", value);
  for (let back = 0; back < 3; back++) await page.goBack();
  await k1("0.3");
  await app.button("Undo").click();
  await k1("0.2");
  await page.goForward();
  await page.reload();
  await k1("0.3");
  for (const value of ["0.4", "0.5", "0.6"]) await app.button("Redo").click().then(() => k1(value));
  await expect(app.button("Redo")).toBeDisabled();
  await app.button("Undo").click();
  await k1("0.5");
  await page.goBack();
  await k1("0.4");
});

test("ten quick Undos undo ten", async ({ app }) => {
  await app.open();
  for (let value = 11; value <= 22; value++) await app.type("Q0", `${value}`);
  await app.button("Undo").evaluate((undo) => Array.from({ length: 10 }, () => undo.click()));
  await settled(app.page);
  await expect(app.box("Q0")).toHaveValue("12");
});

/** All that a scenario decides of what is on the screen. */
const appearance = (page) =>
  page.evaluate(() => {
    const shown = (selector) => [...document.querySelectorAll(selector)].filter((element) => element.checkVisibility());
    return {
      title: document.title,
      text: shown("main, .lesson, .sidebar").map((part) => part.innerText),
      fields: shown("input, select").map((field) => `${field.name} ${field.type === "checkbox" ? field.checked : field.value}`),
      charts: shown("main:not(.page) canvas").map((canvas) => canvas.ariaLabel),
    };
  });

for (const seed of [1, 2]) {
  test(`after each step of a random walk the page is as a fresh one at its address (seed ${seed})`, async ({ app, page, browser }) => {
    test.slow();
    let state = seed;
    const pick = (items) => items[Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * items.length)];
    const any = async (selector) => pick(await page.locator(selector).filter({ visible: true }).all());
    const press = async (selector) => (await any(selector))?.click();
    // The addresses that the browser's history should hold.
    let [trail, place] = [[], 0];
    const travel = (by, move) => async () => {
      if (!trail[place + by]) return;
      await move();
      await expect(page).toHaveURL(trail[(place += by)]);
    };
    const steps = {
      async type() {
        const box = await any(".slider input.number");
        await box?.fill(`${Number(((await box.inputValue()) * pick([0.5, 0.8, 1.5])).toPrecision(3))}`);
        await box?.press("Enter");
      },
      tick: () => press("main input[type=checkbox]:enabled"),
      tab: () => press(".tabs button, .pages button:not(:text('Papers'))"),
      model: () => page.getByLabel("Model", { exact: true }).selectOption(pick(["sir", "si", "vaccination", "templates/seir.epi"])),
      pin: () => press("button:text('Pin to compare')"),
      lesson: () => page.evaluate((name) => (location.hash = `lesson=${name}`), pick(["boxes", "vaccination", "r0"])),
      turn: () => press(".onward, .answers button"),
      leave: () => press(".lesson .options button:enabled:not(.extra)"),
      undo: travel(-1, () => app.button("Undo").click()),
      redo: travel(1, () => app.button("Redo").click()),
      back: travel(-1, () => page.goBack()),
      forward: travel(1, () => page.goForward()),
      reload: () => page.reload(),
    };
    const fresh = new App(await browser.newPage({ viewport: page.viewportSize(), serviceWorkers: "block" }), app.site);
    await app.open("model=sir");
    trail = [page.url()];
    for (let [taken, log] = [0, []]; taken < 45; taken++) {
      const name = pick([...Object.keys(steps), "type", "tab", "turn"]);
      log.push(name);
      const number = () => page.evaluate(() => history.state);
      const before = await number();
      await steps[name]();
      await page.waitForFunction(() => location.hash.startsWith("#v=1") && (!/lesson=/.test(location.hash) || /step=/.test(location.hash)));
      await settled(page);
      const isStep = !["undo", "redo", "back", "forward"].includes(name) && (await number()) !== before;
      if (isStep) trail = [...trail.slice(0, ++place), page.url()];
      expect(page.url(), log.join(" ")).toBe(trail[place]);
      await fresh.open(page.url().split("#")[1]);
      await expect(async () => expect(await appearance(page), log.join(" ")).toEqual(await appearance(fresh.page))).toPass({ timeout: 20_000 });
    }
    expect(fresh.faults).toEqual([]);
  });
}
