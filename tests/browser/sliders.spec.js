import { expect, MODELS, rnought, settled, test } from "../support/app.js";

for (const model of MODELS) {
  test(`every slider of ${model} goes to both ends`, async ({ app, page }) => {
    await app.open(`model=${model}`);
    const names = await page.locator("input[type=range]").evaluateAll((sliders) => sliders.map((slider) => slider.name));
    expect(names.length).toBeGreaterThan(5);
    for (const name of names) {
      for (const [key, end] of [["Home", "min"], ["End", "max"]]) {
        await app.slider(name).press(key);
        await settled(page);
        const value = await app.slider(name).getAttribute(end);
        expect(Number(await app.box(name).inputValue())).toBe(Number(value));
        const { r0 } = JSON.parse(rnought("report", model, ...(name === "time-span" ? [] : [`${name}=${value}`])));
        const shown = await app.r0.textContent();
        if (r0 === null) expect(shown).toBe("undefined");
        else expect(Math.abs(shown - r0), `${name} = ${value}`).toBeLessThan(5.1e-5);
        await expect(app.verdict).not.toContainText("No result");
        expect(await app.blemishes(...(r0 === null ? ["was found at which R₀ is defined"] : [])), `${name} = ${value}`).toEqual([]);
      }
      await app.button("Reset all").click();
    }
  });
}
