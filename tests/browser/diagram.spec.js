import { expect, PHONE, settled, test } from "../support/app.js";

const box = (app, name) => app.card("Flow diagram").getByRole("button", { name, exact: true });
const place = (app, name) => box(app, name).getAttribute("transform");
const arrows = (app) => app.page.locator(".diagram .shaft").evaluateAll((all) => all.map((own) => own.getAttribute("points")));

test("a dragged box takes its arrows along, as one step that the link keeps", async ({ app, page }) => {
  await app.open("model=sita&view=model&set=k:0.5");
  const [start, before] = [await place(app, "S"), await arrows(app)];
  await app.drag(box(app, "S"), [0.5, 0.5], [0, 1], [-0.6, 1.5]);
  const moved = await place(app, "S");
  expect(moved).not.toBe(start);
  expect(await arrows(app)).not.toEqual(before);
  await expect(app.box("k")).toHaveValue("0.5");

  await page.reload();
  await expect(box(app, "S")).toHaveAttribute("transform", moved);
  await app.button("Undo").click();
  await expect(box(app, "S")).toHaveAttribute("transform", start);
  await app.button("Redo").click();
  await app.button("Automatic layout").click();
  await expect.poll(() => arrows(app)).toEqual(before);
  expect(page.url()).not.toContain("places");
});

test("the keys move a box, which keeps the focus and jumps over another", async ({ app, page }) => {
  await app.open("model=sir&view=model&places=S:0:0,I:200:0,R:200:160");
  await box(app, "S").focus();
  await page.keyboard.press("ArrowRight");
  await settled(page);
  await expect(box(app, "S")).toHaveAttribute("transform", "translate(8,0)");
  await page.keyboard.press("Shift+ArrowRight");
  await page.keyboard.press("Shift+ArrowRight");
  await settled(page);
  await expect(box(app, "S")).toBeFocused();
  expect(Number((await place(app, "S")).match(/\d+/)[0])).toBeGreaterThan(300);
});

test("the places last through an edit, and through a saved model", async ({ app, page }) => {
  await app.open("model=sir&view=model&edit=1&places=S:0:0,I:200:0,R:200:160");
  const file = (await app.download(() => app.button("Save as .epi").click())).toString();
  await app.open("model=sita");
  await app.drop("saved.epi", file);
  await expect(box(app, "R")).toHaveAttribute("transform", "translate(200,160)");
  await expect(page.locator(".cm-content")).not.toContainText("places");
  await app.write(`${file.replace(/# diagram.*/, "")}state D = 0; I -> D : 0.01*I`);
  await expect(box(app, "D")).toBeVisible();
  await expect(box(app, "R")).toHaveAttribute("transform", "translate(200,160)");
});

test("the plain form has no counts, and saves in three formats that name the model", async ({ app, page }) => {
  await app.open("model=sir&view=model");
  const card = app.card("Flow diagram");
  await expect(card.locator(".count").first()).toHaveText(/\d/);
  await card.getByLabel("Plain").check();
  await expect(card.locator(".count")).toHaveText(["", "", ""]);

  const svg = (await app.save(card, "SVG drawing")).toString();
  const title = await page.evaluate((text) => new DOMParser().parseFromString(text, "image/svg+xml").title, svg);
  expect(title).toBe("Flow diagram: SIR: one outbreak");
  const png = await app.save(card, "PNG image");
  expect(png.readUInt32BE(16)).toBe(3 * Number(svg.match(/width="(\d+)"/)[1]));
  expect(png.length).toBeGreaterThan(15_000);
  expect((await app.save(card, "TikZ for LaTeX")).toString()).toContain(String.raw`$\gamma I$`);
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("a finger moves a box only when asked to", async ({ app, page, context }) => {
    await app.open("model=sir&view=model&places=S:0:0,I:200:0,R:400:0");
    const [session, start] = [await context.newCDPSession(page), await place(app, "I")];
    const swipe = async () => {
      await box(app, "I").scrollIntoViewIfNeeded();
      const { x, y, width, height } = await box(app, "I").boundingBox();
      const at = (across) => [{ x: x + width / 2 + across, y: y + height / 2 }];
      await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: at(0) });
      for (const across of [10, 20, 25]) await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: at(across) });
      await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
      await settled(page);
    };
    await swipe();
    expect(await place(app, "I")).toBe(start);
    await page.getByLabel("Move boxes by touch").check();
    await swipe();
    expect(await place(app, "I")).not.toBe(start);
  });
});
