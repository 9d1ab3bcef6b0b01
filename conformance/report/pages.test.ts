// HTML and XML, as a real browser's parsers read them.
/* global document, DOMParser, getComputedStyle */
import { chromium } from 'playwright-core';
import { describeWith } from '../../testing/needs';
import { htmlOf } from './html/page';
import { junitOf } from './junit';
import { hostileReport, reportOf, resultOf, SPELLED_OUT } from './reports.fixture';

describeWith(['chromium'], 'in Chromium', () => {
  let browser;
  let page;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: '/usr/bin/chromium' });
    page = await (await browser.newContext({ offline: true })).newPage();
  });
  afterAll(() => browser?.close());

  test("the page shows a meter's text as text, and its links lead somewhere", async () => {
    await page.setContent(htmlOf(hostileReport()));
    expect(await page.locator('script, img, link').count()).toBe(0);
    expect(await page.textContent('h1')).toBe(SPELLED_OUT);
    expect(await page.locator('article .found').first().textContent()).toBe(`+ ${SPELLED_OUT}\n`);
    expect(await page.getAttribute('a[download="traffic.pcap"]', 'href')).toMatch(/^data:.*,AQID$/);
    const leads = await page.$$eval('a[href^="#"]', (links) =>
      links.map((link) => document.getElementById(link.getAttribute('href').slice(1))?.className),
    );
    expect(leads).toEqual(['fail', 'warn', 'error', 'fail']);
  });

  test('the page follows the colour scheme, and fits a telephone', async () => {
    await page.setViewportSize({ width: 380, height: 700 });
    await page.setContent(htmlOf(hostileReport()));
    const paper = async (colorScheme) => {
      await page.emulateMedia({ colorScheme });
      return page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    };
    expect([await paper('light'), await paper('dark')]).toEqual(['rgb(255, 255, 255)', 'rgb(17, 21, 27)']);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(380);
  });

  const endingsIn = (report) =>
    page.evaluate((xml) => {
      const parsed = new DOMParser().parseFromString(xml, 'text/xml');
      if (parsed.querySelector('parsererror')) throw new Error('the XML is not well formed');
      return [...parsed.querySelectorAll('failure, error, skipped')].map((ending) => [
        ending.parentElement.getAttribute('name'),
        ending.tagName,
        ending.getAttribute('message'),
      ]);
    }, junitOf(report));

  test("JUnit XML holds a meter's text as text", async () => {
    expect(await endingsIn(hostileReport())).toEqual([
      ['a/fails', 'failure', SPELLED_OUT],
      ['b/skip', 'skipped', SPELLED_OUT],
      ['b/error', 'error', SPELLED_OUT],
      ['b/known', 'skipped', `known failure: ${SPELLED_OUT}`],
    ]);
  });

  test('JUnit XML has a failure wherever the policy fails the run', async () => {
    const results = [resultOf('a/warns', 'warn'), resultOf('a/mended', 'pass', { knownFailing: true })];
    expect(await endingsIn(reportOf(results, { policy: { strict: true, unmatched: ['gone'] } }))).toEqual([
      ['a/warns', 'failure', 'Why.'],
      ['a/mended', 'failure', expect.stringContaining('now passes')],
      ['gone', 'failure', expect.stringContaining('matches no case')],
    ]);
  });
});
