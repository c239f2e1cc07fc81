// Opens what the page writes in the programs that it is for.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";

const run = async (folder, program, ...args) => (await promisify(execFile)(program, args, { cwd: folder, maxBuffer: 1 << 26 })).stdout;

export const unzipped = (folder, archive, file) => run(folder, "unzip", "-p", archive, file);

/** Compiles `name.zip`. `faults` has each line of the log that an author would have to mend. */
export async function compiled(folder, name) {
  await run(folder, "unzip", "-qo", `${name}.zip`, "-d", name);
  return typeset(join(folder, name));
}

/** The same, for the `main.tex` in a folder. */
export async function typeset(project) {
  for (const pass of [["-draftmode"], []]) await run(project, "pdflatex", ...pass, "-interaction=nonstopmode", "-halt-on-error", "main.tex");
  const faults = readFileSync(join(project, "main.log"), "latin1").match(/^(Overfull|Missing character|.*undefined|.*Float too large).*/gm);
  return { faults: faults ?? [], text: (await run(project, "pdftotext", "main.pdf", "-")).normalize("NFKC").replace(/\s+/g, " ") };
}

/** What LibreOffice makes of each `name.docx`. It starts once for them all. */
export async function opened(folder, names) {
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
  await run(folder, "soffice", profile, "--headless", "--convert-to", "fodt", ...names.map((name) => `${name}.docx`));
  return names.map((name) => {
    const body = readFileSync(join(folder, `${name}.fodt`), "utf8").split("<office:text")[1];
    const frames = body.match(/<draw:frame.*?<\/draw:frame>/gs);
    const formulas = frames.filter((frame) => frame.includes("<draw:object"));
    const source = (frame) => frame.match(/<annotation[^>]*>(.*?)<\/annotation>/s)[1];
    const millimetres = (frame) => frame.match(/svg:width="([\d.]+)(cm|in)"/).slice(1).reduce((size, unit) => size * (unit === "in" ? 25.4 : 10));
    const text = body.replace(/<draw:frame.*?<\/draw:frame>/gs, "").replace(/<text:s\/>/g, " ").replace(/<[^>]*>/g, "");
    const letters = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };
    return {
      text: text.replace(/&(\w+);/g, (_, name) => letters[name]).replace(/\s+/g, " "),
      formulas: formulas.map(source),
      // A formula that it cannot read loses its tree, or shows a question mark in it.
      unread: formulas.filter((frame) => /merror|¿|<semantics>\s*(<mrow\/>\s*)?<annotation/.test(frame)).map(source),
      pictures: frames.length - formulas.length,
      widest: Math.max(...frames.map(millimetres)),
    };
  });
}
