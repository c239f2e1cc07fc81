import jsQR from "jsqr";
import { PNG } from "pngjs";
import { App, expect, packed, PHONE, settled, SIR, test } from "../support/app.js";

const PROJECTOR = { width: 1024, height: 768 };

test("Present shows what was picked, large, and a clicker and a sweep move the slider", async ({ app, page }) => {
  await page.setViewportSize(PROJECTOR);
  await app.open();
  await app.more("Present");
  await app.button("Choose").click();
  await page.getByRole("checkbox", { name: /^β₂/ }).uncheck();
  await page.getByRole("checkbox", { name: /^R₀ against/ }).uncheck();
  await page.keyboard.press("Escape");
  await expect(page.locator("input[type=range]")).toHaveCount(2);
  await expect(page.locator(".card:visible")).toHaveCount(1);
  await expect(page.locator(".card:visible canvas")).toBeInViewport({ ratio: 1 });
  expect(await page.locator(".over-time .chart").evaluate((chart) => parseFloat(getComputedStyle(chart).fontSize))).toBeGreaterThan(16);

  await page.keyboard.press("PageDown");
  await expect(app.box("k1")).toHaveValue("0.2");
  await app.button("Sweep").press("Enter");
  await expect(app.verdict).toContainText(/die(s)? out/);
  await expect(app.button("Sweep")).toBeVisible();
  const whole = await page.locator(".over-time canvas").screenshot();
  await app.button("Play time").press("Enter");
  await expect.poll(async () => whole.equals(await page.locator(".over-time canvas").screenshot())).toBe(false);
  await app.button("Pause").press("Enter");
  await page.keyboard.press("Escape");
  await expect(app.button("Undo")).toBeVisible();
});

const ANSWERS = {
  "What R₀ means": [{ gamma: "0.4" }],
  "Which lever ends it?": [{ k1: "1.5" }],
  "When the formula misleads": [{ k1: "2", k2: "2" }],
  "What a campaign can and cannot change": [{ c: "0.5" }, { epsilon0: "2.9" }],
  "How chance ends epidemics": [{ I: "6" }],
};

for (const [title, answers] of Object.entries(ANSWERS)) {
  test(`the lesson “${title}” can be completed`, async ({ app, page }) => {
    await app.open("view=lessons");
    await page.getByRole("link", { name: title }).click();
    const [lesson, left] = [page.locator(".lesson"), [...answers]];
    for (let finished = false; !finished; ) {
      await expect(lesson).toBeVisible();
      await settled(page);
      await expect(lesson).not.toContainText(/[{…]/);
      await expect(app.notices).toHaveCount(0);
      expect(await app.blemishes()).toEqual([]);
      if (await lesson.locator(".goal").count()) {
        await expect(lesson).toContainText("Goal not reached");
        for (const [name, value] of Object.entries(left.shift())) await app.type(name, value);
        await expect(lesson).toContainText("Goal reached");
      }
      finished = (await lesson.locator(".primary").textContent()) === "Finish";
      await lesson.locator(".primary").click();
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

test("the QR code is read off the screen and opens the scenario, and a long link is owned up to", async ({ app, page, context }) => {
  await context.grantPermissions(["clipboard-write"]);
  await page.setViewportSize(PROJECTOR);
  await app.open("set=k1:0.6&present=1");
  await app.button("Share").click();
  await page.getByLabel("Title").fill("Week 3 <i>");
  await settled(page);
  expect((await page.locator(".qr").boundingBox()).width).toBeGreaterThan(550);
  const { data, width, height } = PNG.sync.read(await page.screenshot());
  await page.goto("about:blank");
  await page.goto(jsQR(new Uint8ClampedArray(data), width, height).data);
  await expect(app.r0).toHaveText("1.6257");
  await expect(page.locator(".heading")).toHaveText("Week 3 <i>");

  await app.open(`note=${"long".repeat(400)}`);
  await app.button("Share").click();
  await expect(page.getByText("too long for a QR code")).toBeVisible();
});

test("the embedded view shows only what was chosen, and works where storage is blocked", async ({ app, page }) => {
  await app.open("sliders=k1&charts=r0-card");
  await app.button("Share").click();
  await page.getByText("Embed in a course page").click();
  app.site.extra["course.html"] = `<!doctype html><link rel="icon" href="data:,">${await page.getByLabel("HTML").inputValue()}`;
  await page.addInitScript(() => Object.defineProperty(window, "localStorage", { get: () => { throw new DOMException("Denied", "SecurityError"); } }));
  await page.goto(`${app.site.url}course.html`);
  const frame = page.frameLocator("iframe");
  await frame.locator("input[type=text][name=k1]").fill("0.6");
  await expect(frame.locator("output[name=r0]")).toHaveText("1.6257");
  await expect(frame.locator("input[type=range]")).toHaveCount(1);
  await expect(frame.locator(".card:visible h2")).toHaveText(["R₀ against k₁"]);
});

async function save(app, name) {
  await app.more("Saved scenarios and drafts…");
  await app.page.getByLabel("Name").fill(name);
  await app.button("Save this scenario").click();
}

test("saved scenarios survive a second tab and full storage, and move by file", async ({ app, page, context, browser }) => {
  const second = new App(await context.newPage(), app.site);
  await app.open("set=k1:0.6");
  await second.open("model=sir");
  await save(app, "First");
  await save(second, "Second");
  await expect(page.locator(".entry")).toHaveText(["First", "Second"]);

  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("Full", "QuotaExceededError");
    };
  });
  await page.getByLabel("Name").fill("Third");
  await app.button("Save this scenario").click();
  await expect(app.notices).toContainText("storage is full or blocked");
  const file = await app.download(() => app.button("Export the scenarios").click());

  const elsewhere = new App(await browser.newPage(), app.site);
  await elsewhere.open();
  await elsewhere.drop("saved.txt", file);
  await elsewhere.more("Saved scenarios and drafts…");
  await expect(elsewhere.page.locator(".entry")).toHaveText(["First", "Second", "Third"]);
  await elsewhere.button("First").click();
  await expect(elsewhere.r0).toHaveText("1.6257");
});

test("what format version 1 stored in the browser still opens", async ({ app, page }) => {
  await page.addInitScript((stored) => void (location.host && Object.assign(localStorage, stored)), {
    "rnought.1.scenario.0123456789abcdef": "v=1&model=sir&view=explore&title=Week%203&set=beta:0.15",
    "rnought.1.draft.1798000000000.500000": `0123456789abcdef\ntitle "Mine"\n${SIR}`,
    "rnought.1.lesson.own": "rnought lesson 1\ntitle: Kept\n\nstep: v=1&model=sir&view=explore\ntext: Hello\n",
  });
  await app.open("view=lessons");
  await expect(page.getByLabel("Title of the lesson")).toHaveValue("Kept");
  for (const [name, r0] of [["Week 3", "1.5000"], [/^Mine/, "3.0000"]]) {
    await app.more("Saved scenarios and drafts…");
    await app.button(name).click();
    await expect(app.r0).toHaveText(r0);
  }
});

test("a chart saves as an image, and a handout has the values, the charts and the link", async ({ app, page }) => {
  await app.open("set=k1:0.6");
  expect(PNG.sync.read(await app.save(app.card("People over time"), "PNG image")).width).toBe(2160);
  await page.emulateMedia({ media: "print" });
  await expect(page.locator(".handout .changed")).toHaveText(/^k₁ .*0\.6$/);
  await expect(page.locator(".handout")).toContainText(page.url());
  await expect(page.locator("canvas:visible")).toHaveCount(2);
  await expect(page.locator(".sidebar")).toBeHidden();
});

test("a browser that cannot run it is told why, and other origins are forbidden", async ({ page, site }) => {
  await page.addInitScript(() => delete window.WebAssembly);
  await page.goto(site.url);
  await expect(page.getByRole("status")).toContainText("WebAssembly, which this one lacks");
  const violation = page.evaluate(() => new Promise((resolve) => document.addEventListener("securitypolicyviolation", (event) => resolve(event.effectiveDirective))));
  await page.evaluate((url) => fetch(url).catch(() => {}), site.url.replace("127.0.0.1", "localhost"));
  expect(await violation).toBe("connect-src");
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("a scroll that starts on a slider does not move it", async ({ app, page, context }) => {
    await app.open();
    const { x, y, width, height } = await app.slider("beta2").boundingBox();
    expect(height).toBeGreaterThanOrEqual(36);
    const devtools = await context.newCDPSession(page);
    const touch = (type, up) => devtools.send("Input.dispatchTouchEvent", { type, touchPoints: up === undefined ? [] : [{ x: x + 0.8 * width, y: y + height / 2 - up }] });
    await touch("touchStart", 0);
    for (let up = 10; up <= 90; up += 10) await touch("touchMove", up);
    await touch("touchEnd");
    await expect.poll(() => page.locator(".sidebar-body").evaluate((body) => body.scrollTop)).toBeGreaterThan(20);
    await settled(page);
    await expect(app.box("beta2")).toHaveValue("0.7");
  });
});
