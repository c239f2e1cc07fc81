// The fixtures of the browser tests. Any error on a page, or request to another origin, fails the test.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { test as base, expect } from "@playwright/test";
import { packed, settled } from "./browser.js";
import { serve } from "./server.js";

export { expect, packed, settled };
export const MODELS = readdirSync("solver/catalog/models").map((file) => file.replace(".epi", ""));
export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };
export const SIR = `state S = 999; infected I = 1; state R = 0; param beta = 0.3 in 0 .. 1; param gamma = 0.1 in 0 .. 1
S => I : beta*S*I/N; I -> R : gamma*I; let N = S + I + R\n`;

/** What the command line prints. The Rust tests have built it. */
export const rnought = (...args) =>
  execFileSync("target/debug/rnought", args, { encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 26 });

export class App {
  constructor(page, site) {
    Object.assign(this, { page, site, r0: page.locator("output[name=r0]"), verdict: page.locator(".verdict .words") });
    this.notices = page.locator(".notices");
    this.faults = [];
    page.on("pageerror", (error) => this.faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && this.faults.push(message.text()));
    page.on("dialog", (dialog) => this.faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
    page.on("request", (request) => {
      if (/^http/.test(request.url()) && !request.url().startsWith("http://127.0.0.1:")) this.faults.push(request.url());
    });
  }

  async open(fragment = "") {
    await this.page.goto("about:blank");
    await this.page.goto(`${this.site.url}#${fragment}`);
    await settled(this.page);
  }

  slider = (name) => this.page.locator(`input[type=range][name="${name}"]`);
  box = (name) => this.page.locator(`input[type=text][name="${name}"]`);
  button = (name) => this.page.getByRole("button", { name, exact: typeof name === "string" });
  card = (title) => this.page.locator(".card", { has: this.page.getByRole("heading", { name: title }) });

  async type(name, text) {
    await this.box(name).fill(text);
    await this.box(name).press("Enter");
    await settled(this.page);
  }

  async more(name) {
    await this.page.getByText("More", { exact: true }).click();
    await this.page.locator(".bar .menu").getByRole("button", { name }).click();
  }

  /** Replaces the editor's text. */
  async write(text) {
    await this.page.locator(".cm-content").press("Control+a");
    await this.page.keyboard.insertText(text);
    await settled(this.page);
  }

  async drop(name, contents) {
    await this.page.evaluate(([name, base64]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }, [name, Buffer.from(contents).toString("base64")]);
    await settled(this.page);
  }

  /** Drags with the mouse through shares of an element's width and height. */
  async drag(locator, ...stops) {
    // In the middle, or the verdict could cover it.
    await locator.evaluate((element) => element.scrollIntoView({ block: "center" }));
    const { x, y, width, height } = await locator.boundingBox();
    const points = stops.map((stop) => [stop].flat()).map(([across, down = 0.5]) => [x + across * width, y + down * height]);
    await this.page.mouse.move(...points[0]);
    await this.page.mouse.down();
    for (const point of points.slice(1)) await this.page.mouse.move(...point, { steps: 8 });
    await this.page.mouse.up();
    await settled(this.page);
  }

  /** The file that an action downloads. */
  async download(action) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return readFileSync(await download.path());
  }

  async save(card, format) {
    await card.locator("summary", { hasText: "Save" }).click();
    return this.download(() => card.getByRole("button", { name: format }).click());
  }

  /** A chart's data, by the heading of each column. */
  async data(card) {
    const [header, ...rows] = (await this.save(card, "CSV data")).toString().trim().split("\r\n");
    const cells = rows.map((row) => row.split(",").map((cell) => (cell === "" ? NaN : Number(cell))));
    const names = header.replace("\ufeff", "").slice(1, -1).split('","');
    return Object.fromEntries(names.map((name, column) => [name, cells.map((row) => row[column])]));
  }

  /** The charts with nothing drawn in them, unless they give one of these reasons, and any raw numbers in the text. */
  blemishes(...reasons) {
    return this.page.evaluate(async (reasons) => {
      // A chart is drawn a frame after its sentence is shown.
      for (let frame = 0; frame < 2; frame++) await new Promise((resolve) => requestAnimationFrame(resolve));
      // The axes alone reach across the canvas, so the chart's own count of its data must agree.
      const isDrawn = (canvas) => {
        const pixels = new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer);
        const columns = new Set();
        pixels.forEach((pixel, place) => pixel !== 0 && columns.add(place % canvas.width));
        return columns.size > canvas.width / 2 && canvas.dataset.points > 0;
      };
      const isBlank = (chart) => {
        const excuse = chart.querySelector(".absence")?.textContent;
        return excuse ? !reasons.some((reason) => excuse.includes(reason)) : !isDrawn(chart.querySelector("canvas"));
      };
      const blank = [...document.querySelectorAll(".chart")].filter((chart) => chart.offsetParent && isBlank(chart));
      const raw = document.querySelector("main").innerText.match(/NaN|\binf\b|\d\.\d{12}|\de-\d/g) ?? [];
      return [...blank.map((chart) => `blank: ${chart.parentElement.innerText}`), ...raw];
    }, reasons);
  }
}

export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  site: async ({}, use) => {
    const site = await serve();
    await use(site);
    site.close();
  },
  app: async ({ page, site }, use) => {
    const app = new App(page, site);
    await use(app);
    expect(app.faults).toEqual([]);
  },
});
