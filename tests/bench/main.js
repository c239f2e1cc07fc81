// Measures the built site in Chromium, and fails if a target is missed. Names as arguments pick parts.
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { buildSync } from "esbuild";
import { chromium } from "@playwright/test";
import { launchOptions } from "../support/browser.js";
import { serve } from "../support/server.js";
import { drag, tabs } from "./drag.js";
import { classes, noise, solves } from "./kernels.js";
import { growth, large, largeDrag } from "./large.js";
import { control, download, memory, workers } from "./page.js";
import { posterior } from "./posterior.js";

const parts = { download, drag, tabs, memory, solves, classes, large, largeDrag, growth, noise, control, workers, posterior };
// The solver's own page would compete for the processor, so kernels are timed on an empty one.
const extra = {
  "empty.html": "<!doctype html>",
  "dopri.js": buildSync({ entryPoints: ["dopri"], bundle: true, format: "esm", write: false }).outputFiles[0].text,
  "by-hand.js": readFileSync(new URL("by-hand.js", import.meta.url)),
};
const picked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
const browser = await chromium.launch(launchOptions);
console.log(`Chromium ${browser.version()} on ${cpus().length} × ${cpus()[0].model}\n`);

/** `met` is left out where a figure has no target. */
function report(label, figure, target, met) {
  console.log(`${label.padEnd(50)} ${figure}${target ? `  (${met ? "meets" : "MISSES"} ${target})` : ""}`);
  if (target && !met) process.exitCode = 1;
}

for (const name of picked) {
  // A copy, since a drag adds a slowed worker to it.
  const site = await serve({ extra: { ...extra } });
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: "block" });
  await parts[name]({ page, site, report });
  await page.close();
  site.close();
}
await browser.close();
