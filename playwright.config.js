import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tests/support/browser.js";

export default defineConfig({
  testDir: "tests/browser",
  outputDir: "tests/results",
  fullyParallel: true,
  forbidOnly: true,
  workers: 2,
  timeout: 180_000,
  expect: { timeout: 30_000 },
  reporter: "list",
  // Only the offline tests need the whole site fetched behind each page.
  use: { launchOptions, serviceWorkers: "block", actionTimeout: 60_000, viewport: { width: 1440, height: 900 } },
});
