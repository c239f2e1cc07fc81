import { expect, settled, test } from "../support/app.js";

const cells = (card, name) => card.getByRole("row", { name }).getByRole("cell");

async function enter(card, name, text) {
  await card.getByRole("textbox", { name, exact: true }).fill(text);
  await card.getByRole("textbox", { name, exact: true }).press("Enter");
  await settled(card.page());
}

// SciPy has τ reach 3.204887, which averts 175,577 infections and 93,639 deaths, and costs 72,409,578 more.
test("the cascade says what treating 95% by 2030 gains, at what cost and how surely", async ({ app, page }) => {
  await app.open("model=hiv-cascade");
  await app.button("+ Target").click();
  await enter(app.card("Target"), "reaches (%)", "95");
  await enter(app.card("Target"), "by year", "2030");
  await app.button("Use this").click();
  const [compared, sure] = [app.card("Runs compared"), app.card("How sure?")];
  await enter(compared, "Count from", "2025");
  await enter(compared, "Count to", "2040");
  await compared.getByLabel("Show how sure this is").check();
  await settled(page);
  const range = await sure.locator(".headline").textContent();
  const [low, high] = range.match(/1,000 draws, this plan averts ([\d,]+) to ([\d,]+) deaths/).slice(1).map((end) => Number(end.replace(",", "")));
  expect([low < 93_639, high > 93_639]).toEqual([true, true]);

  await page.reload();
  await expect(compared.locator(".headline")).toHaveText(
    "Between 2025 and 2040 this plan averts 176,000 infections and 93,600 deaths, and costs 72.4 million more: about 770 for each death averted.",
  );
  await expect(compared).toContainText("Both are guesses. Rnought then discounts the costs to 2025 at 3% a year.");
  await expect(sure.locator(".headline")).toHaveText(range);
  await expect(app.card("What drives it")).toContainText("most closely with higher infections per untreated person");
  await settled(page);
  expect(await app.blemishes()).toEqual([]);
});

test("a built-in model is given deaths and prices, and several plans are ranked", async ({ app, page }) => {
  await app.open("model=sir&pin=Today&pin=Worse&pin-set=beta:0.6&set=gamma:0.2");
  const card = app.card("Runs compared");
  await card.getByText("Deaths and prices").click();
  await card.getByLabel("Count the flow from I to R as deaths").check();
  await enter(card, "Price of each person’s day in I", "10");
  await expect(page).toHaveURL(/deaths=flow-I-R&costs=time-I:10/);
  await expect(card.locator(".headline")).toContainText("and saves money");
  await expect(cells(card, /^Cost for each death/)).toHaveText(["saves money", "–", "does harm"]);
  await expect(card.locator(".ladder li")).toHaveText([/^now. The cheapest/, /^Today. Dominated/, /^Worse. Dominated/]);
  await card.getByRole("combobox", { name: "Baseline" }).selectOption("now");
  await expect(card.locator(".headline")).toContainText("the plan “Today”, compared with “now”, does harm");
});

test("sensitivity can be of an outcome, and says when that is not counted", async ({ app, page }) => {
  await app.open("model=sir&view=sensitivity&samples=100");
  const subject = page.getByRole("combobox", { name: "Sensitivity of" });
  await subject.selectOption("The peak number infected");
  await expect(app.card("In words")).toContainText(/\(β\) raises the peak number infected/);
  await expect(app.card("How the peak number infected is spread")).toContainText("95% of the samples lie from");
  await settled(page);
  expect(await app.blemishes()).toEqual([]);
  await subject.selectOption("The cost");
  await expect(app.card("In words")).toContainText("Nothing has a price yet");
});
