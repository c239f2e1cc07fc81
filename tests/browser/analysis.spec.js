import { expect, settled, test } from "../support/app.js";

test("the analysis in symbols follows the sliders, and says what it cannot prove", async ({ app, page }) => {
  await app.open("model=treatment-immigrants&view=model");
  const card = app.card("Analysis in symbols");
  await card.getByRole("button", { name: "Global stability" }).click();
  await expect(card.locator(".result")).toContainText("globally asymptotically stable");
  await card.getByRole("button", { name: "The reproduction number" }).click();
  await expect(card.locator(".result")).toContainText("2.99");
  await app.type("p2", "0.8");
  await expect(card.locator(".result")).toContainText("is undefined");

  await app.open("model=ethiopia&view=model");
  await card.getByRole("button", { name: "Global stability" }).click();
  await settled(page);
  await expect(card.locator(".result")).toContainText("Global stability is not proved");
  expect(await app.blemishes()).toEqual([]);
});
