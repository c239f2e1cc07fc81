import puppeteer from "puppeteer-core";
import { expect, settled, test } from "../support/app.js";

test("in Firefox a slider moves R₀ and the chart, the link reopens, and the editor loads", async ({ site }) => {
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
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
  }
});
