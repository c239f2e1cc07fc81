import { expect, PHONE, settled, test } from "../support/app.js";

test.use({ ...PHONE, viewport: { width: 360, height: 640 } });

/** Strokes with a finger through shares of an element's width and height. */
async function stroke(page, locator, ...stops) {
  await locator.scrollIntoViewIfNeeded();
  const [{ x, y, width, height }, devtools] = [await locator.boundingBox(), await page.context().newCDPSession(page)];
  for (const [index, [across, down]] of stops.entries()) {
    await devtools.send("Input.dispatchTouchEvent", { type: index ? "touchMove" : "touchStart", touchPoints: [{ x: x + across * width, y: y + down * height }] });
  }
  await devtools.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await settled(page);
}

test("the words, the whole chart and the slider are in sight together, and R₀'s curve is one tap away", async ({ app, page }) => {
  await app.open();
  await stroke(page, app.slider("k1"), [0.1, 0.5], [0.3, 0.5], [0.5, 0.5]);
  await expect(app.r0).not.toHaveText("2.9895");
  for (const part of [app.verdict, page.locator(".over-time canvas"), app.slider("k1")]) await expect(part).toBeInViewport({ ratio: 0.98 });
  expect((await page.locator(".over-time canvas").boundingBox()).height).toBeGreaterThan(240);
  await app.button("R₀ against k₁").tap();
  await expect(page.locator(".r0-card canvas")).toBeInViewport({ ratio: 0.98 });
  await stroke(page, page.locator(".r0-card canvas"), [0.3, 0.5], [0.6, 0.5], [0.99, 0.5]);
  await expect(app.box("k1")).toHaveValue("2");
});

test("the notes on a run are one tap away", async ({ app, page }) => {
  await app.open("model=ethiopia");
  await expect(page.locator(".verdict .meaning")).toBeHidden();
  await app.button("Read the notes").tap();
  await expect(page.locator(".verdict .meaning")).toBeInViewport();
});

test("one quick level stroke draws a level schedule, and a finger moves the map's dot", async ({ app, page }) => {
  await app.open("model=treatment-education&view=control");
  await stroke(page, page.locator(".effort canvas"), [0.02, 0.4], [0.5, 0.4], [0.99, 0.4]);
  const handles = page.url().match(/plan=u:([^&]+)/)[1].split(":");
  expect([handles.length, new Set(handles).size, handles[0] > 0]).toEqual([11, 1, true]);
  await app.open("view=thresholds&part=map&x=k1&y=k2");
  await stroke(page, page.locator(".map canvas"), [0.3, 0.4], [0.5, 0.4], [0.6, 0.4]);
  await expect(page).toHaveURL(/set=k2:[\d.]+,k1:1\./);
});
