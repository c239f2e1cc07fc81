import { deflateRawSync } from "node:zlib";

// How Chromium is started. `cargo xtask` finds or installs it, and names it in CHROMIUM.
export const launchOptions = {
  executablePath: process.env.CHROMIUM,
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
};

/** Waits until nothing is being computed, and the result has been drawn. */
export async function settled(page) {
  await page.evaluate(async () => {
    const idle = () => document.querySelector('.app[aria-busy="false"] main');
    for (let calm = 0; calm < 2; calm = idle() ? calm + 1 : 0) {
      await new Promise((resolve) => requestAnimationFrame(resolve));
    }
  });
}

/** Text as a link holds it. */
export const packed = (text) => deflateRawSync(text).toString("base64url");
