// The posterior of an outbreak on the page, beside emcee over SciPy.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { packed } from "../support/browser.js";
import { open, timeOf } from "./page.js";

const read = (name) => readFileSync(`solver/tests/models/${name}`, "utf8");

export async function posterior({ page, site, report }) {
  const rows = read("outbreak.csv").trim().split("\n").slice(1).map((row) => `${row},,,${parseInt(row) + 7}`);
  const data = ["cases", "cases,1,model,negbin", ...rows].join("\n");
  const link = `source=${packed(read("outbreak.epi"))}&data=${packed(data)}&view=data&free=beta,seen`;
  await open(page, site, link);
  const seconds = (await timeOf(page, `${link}&draws=8192`)) / 1000;
  const sizes = await page.locator(".posterior tbody tr > :last-child").allTextContents();
  const ours = Math.min(...sizes.map((size) => Number(size.replaceAll(",", "")))) / seconds;
  const theirs = Number(execFileSync(process.env.PYTHON ?? "python3", ["tests/bench/posterior.py"]));
  report("The outbreak's posterior, to the drawn forecast", `${seconds.toFixed(1)} s`, "5 s", sizes.length === 3 && seconds < 5);
  report("Effective draws a second, and emcee's", `${ours.toFixed(0)} and ${theirs.toFixed(1)}, ${(ours / theirs).toFixed(0)}×`, "20×", ours > 20 * theirs);
}
