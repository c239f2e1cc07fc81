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
  await app.button("Play the run").press("Enter");
  await expect.poll(async () => whole.equals(await page.locator(".over-time canvas").screenshot())).toBe(false);
  await app.button("Pause").press("Enter");
  await page.keyboard.press("Escape");
  await expect(app.button("Undo")).toBeVisible();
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

test("saved scenarios of one name are told apart, and a double click deletes none", async ({ app, page }) => {
  for (const value of [0.5, 0.6]) {
    await app.open(`set=k1:${value}`);
    await save(app, "Same");
  }
  await expect(page.locator(".entries li", { hasText: "k₁ = 0.5" })).toHaveCount(1);
  await app.button("Delete Same").first().dblclick();
  await expect(page.locator(".entry")).toHaveCount(2);
  await app.button("Really delete").click();
  await expect(page.locator(".entry")).toHaveCount(1);
});

test("an embed resets to the lecturer's value, and opens in Rnought with its lesson", async ({ app, page }) => {
  await page.setViewportSize({ width: 760, height: 600 });
  await app.open("embed=1&set=k1:0.6");
  await app.type("k1", "0.9");
  await app.button(/^Reset k₁/).click();
  await expect(app.box("k1")).toHaveValue("0.6");
  for (const canvas of await page.locator("canvas:visible").all()) await expect(canvas).toBeInViewport({ ratio: 0.99 });
  await app.open("embed=1&lesson=r0");
  await expect(page.getByRole("link", { name: "Open in Rnought" })).toHaveAttribute("href", /^(?!.*embed).*lesson=r0&step=1/);
});

test("Present fits Control, and four sliders, on a projector", async ({ app, page }) => {
  await page.setViewportSize(PROJECTOR);
  for (const link of ["view=control", "sliders=k1,k2,theta,beta1"]) {
    await app.open(`present=1&${link}`);
    for (const card of await page.locator(".card:visible").all()) await expect(card).toBeInViewport({ ratio: 0.99 });
    expect((await page.locator("canvas:visible").first().boundingBox()).height, link).toBeGreaterThan(320);
  }
});

test("a sweep to zero ends at zero", async ({ app, page }) => {
  await app.open(`present=1&source=${packed(SIR)}&set=beta:0.3&sliders=beta`);
  await app.button("Sweep").click();
  await expect(app.button("Pause")).toBeVisible();
  await expect(app.button("Sweep")).toBeVisible();
  await expect(page).toHaveURL(/set=beta:0(&|$)/);
});

test("a chart saves as an image, and a handout has the values, the charts and the link", async ({ app, page }) => {
  await app.open("set=k1:0.6");
  expect(PNG.sync.read(await app.save(app.card("People over time"), "PNG image")).width).toBe(3400);
  await page.emulateMedia({ media: "print" });
  await expect(page.locator(".handout .changed")).toHaveText(/^k₁ .*0\.6$/);
  await expect(page.locator(".handout")).toContainText(page.url());
  await expect(page.locator("canvas:visible")).toHaveCount(2);
  await expect(page.locator("button:not(.apply), input, select").filter({ visible: true })).toHaveCount(0);
  for (const format of ["A4", "Letter"]) {
    const pdf = await page.pdf({ format, margin: { top: "1cm", bottom: "1cm", left: "1cm", right: "1cm" } });
    expect(pdf.toString("latin1").match(/\/Type \/Page\b/g), format).toHaveLength(1);
  }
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
    const { x, y, width, height } = await app.slider("k1").boundingBox();
    const scrolled = () => page.locator(".sidebar-body").evaluate((body) => body.scrollTop);
    const before = await scrolled();
    expect(height).toBeGreaterThanOrEqual(36);
    const devtools = await context.newCDPSession(page);
    const touch = (type, up) => devtools.send("Input.dispatchTouchEvent", { type, touchPoints: up === undefined ? [] : [{ x: x + 0.8 * width, y: y + height / 2 - up }] });
    await touch("touchStart", 0);
    for (let up = 10; up <= 90; up += 10) await touch("touchMove", up);
    await touch("touchEnd");
    await expect.poll(scrolled).toBeGreaterThan(before + 20);
    await settled(page);
    await expect(app.box("k1")).toHaveValue("0.1");
  });
});

test("a handout names the interventions", async ({ app, page }) => {
  await app.open("model=sir&change=beta:0.1:10:20");
  await page.emulateMedia({ media: "print" });
  await expect(page.locator(".handout .added")).toHaveText(/β.*0\.1.*10.*20/);
});
