import { expect, PHONE, settled, test } from "../support/app.js";

async function openDialog(app, fragment) {
  await app.open(`${fragment}&view=model`);
  await app.button("Split into groups").click();
  await settled(app.page);
  return app.page.getByRole("dialog", { name: "Split into groups" });
}

test("a small active group raises R₀, with the sliders' values, and Undo brings the model back", async ({ app, page }) => {
  const dialog = await openDialog(app, "model=si&set=beta:0.06");
  await expect(dialog.getByRole("status").last()).toContainText("R₀ is 1.5000 with groups, and 1.5000 without.");
  for (const [place, name, size] of [[1, "low", "90"], [2, "<b>high", "10%"]]) {
    await dialog.getByLabel(`Name of group ${place}`).fill(name);
    await dialog.getByLabel(`Size of group ${place}`).fill(size);
  }
  await dialog.getByLabel("Add a parameter").selectOption("c");
  await dialog.getByLabel("low", { exact: true }).fill("1");
  await dialog.getByLabel("<b>high", { exact: true }).fill("12");
  const r0 = ((0.06 / 0.12) * ((0.9 + 0.1 * 144) / (0.9 + 0.1 * 12))).toFixed(4);
  await expect(dialog.locator(".after")).toHaveText(r0);
  await expect(dialog).toContainText("Checked:");
  await app.button("Split").click();
  await expect(app.r0).toHaveText(r0);
  await expect(page.locator(".cm-content")).toContainText('strata g, h = "low", "<b>high"');
  await settled(page);
  await page.goBack();
  await expect(app.r0).toHaveText("1.5000");
  await expect(app.box("beta")).toHaveValue("0.06");
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("ages are gathered into a matrix's bands, and its direction and scale are said", async ({ app, page }) => {
    const dialog = await openDialog(app, "model=sir&set=beta:0.03,gamma:0.2");
    await app.button("Take them from a table").click();
    const buffer = Buffer.from("Age;People\r\n0-4;400\r\n5-14;600\r\n15+;3.000\r\nTotal;4.000\r\n");
    await dialog.locator("input[type=file]").setInputFiles({ name: "ages.csv", mimeType: "text/csv", buffer });
    await expect(dialog).toContainText("“3.000” can be read in two ways");
    await expect(app.button("Split")).toBeDisabled();
    await app.button("Decimal comma: 1.234,5").click();
    await expect(dialog.getByLabel("Size of group 3")).toHaveValue("3000");

    await dialog.getByLabel("By a contact matrix").check();
    await expect(app.button("Split")).toBeDisabled();
    await dialog.getByLabel("Contact matrix", { exact: true }).fill("\t0-14\t15+\n0-14\t6\t2\n15+\t6\t2");
    await expect(dialog.getByLabel("Size of group 1")).toHaveValue("1000");
    await expect(dialog).toContainText("The matrix may be the wrong way round");
    await dialog.getByLabel("The columns").check();
    await expect(dialog).toContainText("The sizes support this direction");
    await expect(dialog).toContainText("one person in “15+” has 2 contacts with people in “0-14”");
    await expect(dialog.locator(".after")).toHaveText("0.1500");
    await dialog.getByLabel("Use the numbers as they are").check();
    await expect(dialog.locator(".after")).toHaveText("1.2000");
    await expect(dialog.locator(".after")).toBeInViewport();
    expect(await dialog.locator(".split-steps").evaluate((steps) => steps.scrollWidth - steps.clientWidth)).toBe(0);

    await page.keyboard.press("Escape");
    await app.button("Split into groups").click();
    await expect(dialog.locator(".after")).toHaveText("1.2000");
    await app.button("Split").click();
    await expect(app.r0).toHaveText("1.2000");
  });
});
