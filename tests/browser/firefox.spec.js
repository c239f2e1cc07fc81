import puppeteer from "puppeteer-core";
import { expect, settled, test } from "../support/app.js";

test("in Firefox sliders and charts are dragged, Undo works, the link reopens, and the editor loads", async ({ site }) => {
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: process.env.FIREFOX, defaultViewport: { width: 1440, height: 900 }, timeout: 120_000 });
  try {
    const [page, faults] = [await browser.newPage(), []];
    page.on("pageerror", (error) => faults.push(error.message));
    const r0 = () => page.$eval("output[name=r0]", (output) => output.textContent).catch(() => "");
    const picture = () => page.$eval(".over-time canvas", (canvas) => canvas.toDataURL());
    await page.goto(site.url);
    await settled(page);
    const before = await picture();
    expect(await r0()).toBe("2.9895");

    await page.focus("input[type=range][name=k1]");
    await page.keyboard.press("End");
    await expect.poll(r0).toBe("0.7138");
    await settled(page);
    expect(await picture()).not.toBe(before);
    const link = await page.evaluate(() => location.href);
    await page.goto("about:blank");
    await page.goto(link.replace("view=explore", "view=model&edit=1"));
    await expect.poll(r0).toBe("0.7138");
    await page.waitForFunction(() => document.querySelector(".code")?.shadowRoot?.querySelector(".cm-line") && document.querySelector("math"));
    
    const stroke = async (selector, from, to, byFinger) => {
      const { x, y, width, height } = await (await page.$(selector)).boundingBox();
      const [start, end] = [from, to].map((share) => [x + share * width, y + 0.4 * height]);
      const moves = byFinger
        ? [() => page.touchscreen.touchStart(...start), () => page.touchscreen.touchMove(...end), () => page.touchscreen.touchEnd()]
        : [() => page.mouse.move(...start), () => page.mouse.down(), () => page.mouse.move(...end), () => page.mouse.up()];
      for (const move of moves) await move();
      await settled(page);
    };
    const address = () => page.evaluate(() => location.hash);
    for (const byFinger of [false, true]) {
      await page.evaluate(() => (location.hash = "model=treatment-education&view=control"));
      await page.waitForSelector(".effort canvas[data-points]");
      await settled(page);
      await stroke(".effort canvas", 0.02, 0.99, byFinger);
      await expect.poll(address).toMatch(/plan=u(:0\.\d+)\1{10}/);
    }
    await page.evaluate(() => (location.hash = "model=sir"));
    await expect.poll(r0).toBe("3.0000");
    await settled(page);
    await stroke(".r0-card canvas", 0.3, 0.995);
    await expect.poll(r0).toBe("10.0000");
    await stroke("input[type=range][name=beta]", 0.97, 0.001);
    await expect.poll(r0).toBe("0.0000");
    await page.$eval("[aria-label=Undo]", (undo) => [undo.click(), undo.click()]);
    await expect.poll(r0).toBe("3.0000");
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
  }
});
