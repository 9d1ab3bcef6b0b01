import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

/**
 * The chromium on PATH, for a `describeWith` that needs it. Call it outside a test. What it returns opens a page, and
 * notes each error there, and each request that leaves the page's origin; those requests are stopped.
 */
export function useChromium() {
  let browser: Browser;
  beforeAll(async () => {
    const paths = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));
    browser = await chromium.launch({ executablePath: paths.find(existsSync) });
  }, 180_000);
  afterAll(() => browser?.close());

  return async (url: string) => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    const faults: string[] = [];
    page.setDefaultTimeout(50_000);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    await page.route(
      ({ href }) => !href.startsWith(url),
      (route) => {
        faults.push(`a request for ${route.request().url()}`);
        return route.abort();
      },
    );
    await page.goto(url);
    return { page, faults };
  };
}
