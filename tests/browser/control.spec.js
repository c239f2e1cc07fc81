import { expect, packed, settled, SIR, test } from "../support/app.js";

test("strategies have curves and ratios, and money stays apart from the objective", async ({ app, page }) => {
  await app.open("model=hiv-cascade&view=control&prices=tau:30000,theta:30000");
  const card = app.card("Strategies compared");
  const both = card.getByRole("row").filter({ has: page.getByRole("rowheader", { name: "τ+θ", exact: true }) });
  const cells = () => both.getByRole("cell").allTextContents();
  await expect(both).toContainText(/for each death averted beyond|Dominated|The cheapest/i);
  const [objective, , deaths, money] = await cells();
  const curves = await app.data(app.card("Each strategy over time"));
  expect(Number(curves["Deaths averted: τ+θ"].at(-1).toPrecision(3))).toBe(Number(deaths.replace(",", "")));

  await card.getByText("Deaths, prices and years").click();
  await card.getByLabel("Discount rate").fill("10");
  await card.getByLabel("Discount rate").press("Enter");
  await settled(page);
  const after = await cells();
  expect([after[0], after[2]]).toEqual([objective, deaths]);
  expect(after[3]).not.toBe(money);
});

test("control says which line it cannot follow, and which it overrules", async ({ app }) => {
  await app.open(`source=${packed(`${SIR}when I > 50 set gamma = 0.2`)}&view=control&prices=beta:1000`);
  await expect(app.card("Strategies compared")).toContainText("the switch on line 3, because it depends on I");
  await app.open("model=hiv-cascade&view=control&change=reach-tau:3:2025:2030");
  await expect(app.card("What it costs")).toContainText("the change to τ in added intervention 1 is left out");
});
