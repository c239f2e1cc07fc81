import { cpSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { App, expect, settled, test } from "../support/app.js";
import { SITE } from "../support/server.js";

test.use({ serviceWorkers: "allow" });

const kept = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);
const build = (page) => page.locator("script[src]").getAttribute("src");

test("after one visit everything works with the server stopped, and the app can be installed", async ({ app, page, context }) => {
  await app.open();
  await kept(page);
  const { errors, data } = await (await context.newCDPSession(page)).send("Page.getAppManifest");
  expect([errors, JSON.parse(data).display]).toEqual([[], "standalone"]);
  app.site.close();

  await page.reload();
  await app.type("k1", "0.6");
  await expect(app.r0).toHaveText("1.6257");
  for (const fragment of ["view=chance", "lesson=pole", "view=model&edit=1"]) {
    await app.open(fragment);
    expect(await app.blemishes()).toEqual([]);
  }
  await expect(page.locator(".cm-content")).toContainText("param beta1");
  await expect(page.locator("math").first()).toBeVisible();
  expect(await page.evaluate(async () => (await document.fonts.load("1em Mathematics")).length)).toBe(1);
  await app.more("Write a chapter");
  expect((await app.download(() => app.button("Word document").click())).subarray(0, 2).toString()).toBe("PK");
  await page.goto(`${app.site.url}manual/teaching.html`);
  await expect(page.getByRole("heading", { name: "Teaching with Rnought" })).toBeVisible();
});

test("an update is offered, never forced, and replaces the cached build", async ({ app, page, context }, info) => {
  await app.open("set=k1:0.6");
  await kept(page);
  const lecture = new App(await context.newPage(), app.site);
  await lecture.open("present=1");

  const [folder, old] = [info.outputPath("site"), readdirSync(SITE).find((name) => name.startsWith("build-"))];
  cpSync(SITE, folder, { recursive: true });
  renameSync(join(folder, old), join(folder, "build-next"));
  for (const file of ["index.html", "sw.js", "manifest.webmanifest"].map((name) => join(folder, name))) {
    writeFileSync(file, readFileSync(file, "utf8").replaceAll(old, "build-next"));
  }
  app.site.folder = folder;

  await page.reload();
  await expect(page.getByText("A new version")).toBeVisible();
  expect(await build(page)).toContain(old);
  await expect(lecture.page.getByText("A new version")).toBeHidden();
  await Promise.all([page.waitForEvent("load"), app.button("Reload with it").click()]);
  await expect(app.r0).toHaveText("1.6257");
  expect(await build(page)).toContain("build-next");

  // The other tab goes on with its own build, whose files the server no longer has.
  await lecture.page.evaluate(() => (location.hash = "view=equilibria&present=1"));
  await expect(lecture.page.locator("main")).toContainText(/unstable/i);
  await settled(lecture.page);
  expect([await build(lecture.page), lecture.faults]).toEqual([`${old}/boot.js`, []]);
  // A tab of another site at this origin has no use for the old build.
  await lecture.page.route("**/other/", (route) => route.fulfill({ contentType: "text/html", body: "Another site" }));
  await lecture.page.goto(new URL("/other/", app.site.url).href);
  await page.reload();
  await expect.poll(() => page.evaluate(() => caches.keys())).toEqual([expect.stringContaining("build-next")]);
});
