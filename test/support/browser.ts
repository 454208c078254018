import { existsSync } from "node:fs";
import { join } from "node:path";
import { AxeBuilder } from "@axe-core/playwright";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { readSite, serve } from "../../src/cli/ui/server.js";
import { PROJECT } from "./cli.js";

const CHROMIUM = process.env.CHROMIUM ?? "/usr/bin/chromium";

/** `test` where Chromium is; elsewhere it skips by name, and under CI=true it runs and fails. */
export const testWithChromium = test.skipIf(!existsSync(CHROMIUM) && process.env.CI !== "true");

/** Serves the built app from a sub-folder, as a static host might, until the test ends. */
export async function serveApp() {
  const built = [...readSite(join(PROJECT, "dist/web"))];
  const server = await serve(new Map(built.map(([name, file]) => [`/app${name}`, file])), [0]);
  onTestFinished(() => server.close());
  return { url: `${server.url}app/`, close: server.close };
}

/**
 * Call once at the top of a test file. It gives a function that opens an address in a fresh profile.
 * The test fails if the page throws, shows a dialog or asks another host for anything.
 */
export function useBrowser(launchArguments: string[] = []) {
  let browser: Promise<Browser> | undefined;
  afterAll(async () => (await browser)?.close());

  return async (url: string, options: BrowserContextOptions = {}) => {
    browser ??= chromium.launch({ executablePath: CHROMIUM, args: launchArguments });
    const context = await (
      await browser
    ).newContext({ viewport: { width: 1440, height: 900 }, ...options });
    context.setDefaultTimeout(60_000);
    const page = await context.newPage();
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(`threw ${error.message}`));
    page.on("dialog", (dialog) => {
      faults.push(`showed the dialog ${dialog.message()}`);
      void dialog.dismiss();
    });
    context.on("request", (request) => {
      const asked = new URL(request.url());
      if (asked.protocol !== "data:" && asked.origin !== new URL(url).origin) {
        faults.push(`asked for ${asked.href}`);
      }
    });
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

/** Fails on whatever axe rates as serious or critical. */
export async function expectAccessible(page: Page) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
}
