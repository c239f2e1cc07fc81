import AxeBuilder from "@axe-core/playwright";
import { expect, PHONE, settled, test } from "../support/app.js";

const LINKS = [
  "pin=before&set=k1:0.6&change=k1:x2:10&title=A%20title",
  ...["thresholds", "thresholds&part=map", "equilibria", "sensitivity", "control", "chance", "model", "papers"].map((view) => `view=${view}`),
  "lesson=r0&step=4&model=sir",
  "lesson=boxes&step=2&asking=1&model=sir&view=model&charts=arithmetic",
  "present=1",
  "embed=1",
];

// The page has no frames, so axe needs no second tab to gather results in, and it need not describe what passes.
const axe = (page) =>
  new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ["violations"], rules: { "target-size": { enabled: true } } });

for (const colorScheme of ["light", "dark"]) {
  for (const [size, options] of Object.entries({ desktop: {}, phone: PHONE })) {
    test.describe(`${colorScheme} on a ${size}`, () => {
      test.use({ ...options, colorScheme });

      test("axe finds nothing in any view, and nothing is wider than the screen", async ({ app, page }) => {
        test.slow();
        const check = async (place) => {
          await settled(page);
          const { violations } = await axe(page).analyze();
          expect.soft(violations.map(({ id, nodes }) => `${id}: ${nodes[0].target} ${nodes[0].failureSummary}`), place).toEqual([]);
          expect.soft(await page.locator("html, main").evaluateAll((all) => all.filter((own) => own.scrollWidth > own.clientWidth).length), place).toBe(0);
        };
        for (const link of LINKS) {
          await app.open(link);
          await check(link);
        }
        await app.open("view=data");
        await app.button("Try a simulated example").click();
        await check("the table");
        await app.button("Use this series").click();
        await app.button("Fit").click();
        await check("the fit");
        await app.open("view=model&edit=1");
        for (const text of ["state S = 1; S -> : k*S", "S' = -b*S*I; I' = b*S*I - g*I"]) {
          await app.write(text);
          await check(text);
        }
        for (const open of [() => app.button("Share").click(), () => (options.isMobile ? app.more("Help") : app.button("Help").click()), () => app.more("Saved scenarios and drafts…")]) {
          await open();
          await check("a dialog");
          await page.keyboard.press("Escape");
        }
        await app.more("Add as a lesson step");
        await app.open("view=lessons");
        await check("lessons");
      });
    });
  }
}

test("the verdict is announced once a drag ends, and each chart has a summary and a table", async ({ app, page }) => {
  await app.open();
  const spoken = page.locator(".verdict [aria-live=polite]");
  await app.slider("k1").hover();
  await page.mouse.down();
  await expect(app.r0).not.toHaveText("2.9895");
  await expect(spoken).toContainText("R₀ is 2.9895");
  await page.mouse.up();
  await expect(spoken).toContainText(`R₀ is ${await app.r0.textContent()}`);
  await expect(page.getByRole("img", { name: /S Susceptible goes from 99,000 to/ })).toBeVisible();
  await app.card("People over time").getByRole("button", { name: "Table" }).press("Enter");
  await expect(app.card("People over time").getByRole("cell", { name: "99,000" }).first()).toBeVisible();
});
