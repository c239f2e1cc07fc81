import { expect, packed, settled, SIR, test } from "../support/app.js";

test("the address holds the scenario, Share copies it, and it opens whole", async ({ app, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await app.open();
  await page.getByLabel("Model", { exact: true }).selectOption("ethiopia");
  await app.type("theta", "0.9");
  await app.type("time-span", "40");
  await page.getByLabel("Log scale").check();
  await app.button("Share").click();
  await expect(page.getByRole("dialog").getByText("Link copied")).toBeVisible();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  expect(link).toBe(`${app.site.url}#v=1&model=ethiopia&view=explore&x=theta&log=1&until=40&set=theta:0.9`);
  await expect(page).toHaveURL(link);
  await page.getByLabel("Title").fill("Later");
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toContain("title=Later");
  await app.open(link.split("#")[1]);
  await expect(app.box("time-span")).toHaveValue("40");
  await expect(page.getByLabel("Log scale")).toBeChecked();
  await expect(app.r0).toHaveText(/^0\.97/);
});

test("a whole drag is one step for Back, Forward, Undo and Redo", async ({ app, page }) => {
  await app.open();
  await app.drag(app.slider("k1"), 0.06, 0.3, 0.8, 0.5);
  const moved = await app.r0.textContent();
  expect(moved).not.toBe("2.9895");
  for (const [back, forth] of [
    [() => page.goBack(), () => page.goForward()],
    [() => app.button("Undo").click(), () => app.button("Redo").click()],
  ]) {
    await back();
    await expect(app.r0).toHaveText("2.9895");
    await forth();
    await expect(app.r0).toHaveText(moved);
  }
});

test("a long drag stays within Safari's limit on changing the address", async ({ app, page }) => {
  await app.open();
  await page.clock.install();
  await page.evaluate(() => {
    window.writes = [];
    for (const name of ["pushState", "replaceState"]) {
      const write = history[name].bind(history);
      history[name] = (...args) => window.writes.push(Date.now()) && write(...args);
    }
  });
  for (let step = 1; step <= 600; step++) {
    await app.slider("k1").evaluate((slider, value) => {
      slider.value = value;
      slider.dispatchEvent(new Event("input", { bubbles: true }));
    }, step / 400);
    // The address is written in the pauses.
    await page.clock.fastForward(step % 3 ? 10 : 460);
  }
  await app.slider("k1").dispatchEvent("change");
  await expect(page).toHaveURL(/k1:1\.5$/);
  const writes = await page.evaluate(() => window.writes);
  expect(writes.length).toBeGreaterThan(20);
  expect(Math.max(...writes.map((from) => writes.filter((at) => from <= at && at < from + 30_000).length))).toBeLessThan(100);
});

test("a damaged link loads what it can and says what it could not", async ({ app }) => {
  for (const [damage, notice] of [[").", "ends in"], [",zeta:1", "no parameter or class “zeta”"], [",the", "“the” could not be read"], ["&v=7", "later version"]]) {
    await app.open(`v=1&model=treatment-immigrants&set=k1:0.6${damage}`);
    await expect(app.r0).toHaveText("1.6257");
    await expect(app.notices).toContainText(notice);
  }
  await app.open(`v=1&source=${packed(SIR).slice(0, 40)}`);
  await expect(app.notices).toContainText("damaged or was cut short");
});

test("a model's words stay text in the page, SVG and CSV", async ({ app, page }) => {
  const hostile = "<img src=x onerror=alert(1)>";
  await app.open(`source=${packed(`title "${hostile}"; time 0 .. 9 "=1+1"; state S = 1 "${hostile}"; S -> : S`)}`);
  await settled(page);
  await expect(page).toHaveTitle(`${hostile} · Rnought`);
  await expect(page.locator("img")).toHaveCount(0);
  const card = app.card("People over time");
  const svg = (await app.save(card, "SVG drawing")).toString();
  expect(await page.evaluate((svg) => new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("img, parsererror").length, svg)).toBe(0);
  expect((await app.save(card, "CSV data")).toString()).toContain(`"'=1+1","S ${hostile}"`);
});
