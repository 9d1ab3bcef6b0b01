// The view and the report, in Chromium.
import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { collectedFile, distributionsFile, heading, oldFile } from '../analysis/flows.fixture';
import { useChromium } from '../testing/browser';
import { eventually, meterkit, scratchFolder } from '../testing/cli';
import { describeWith } from '../testing/needs';
import { times, udp } from '../traffic-gen/builders';
import { captureRecords } from '../traffic-gen/capture';
import { alice, at, bob, carol, dave } from '../traffic-gen/hosts';
import { fedMeter, frugalMeter, HOSTILE, started } from './live.fixture';

jest.setTimeout(180_000);
const folder = scratchFolder();

async function startView(address: string, ...flags: string[]) {
  const view = started(['view', address, '--listen', '127.0.0.1:0', '--interval', '0.3', ...flags]);
  await view.shows(/^listening on http:\S+\n/);
  return { ...view, url: /http:\S+/.exec(view.seen.stdout)[0] };
}

/** A packet between each pair of ports. One record is copied, as building them all would take seconds. */
function manyFlows(sourcePorts: number, destPorts: number) {
  const record = Buffer.from(captureRecords([udp(at(alice, 0xabcd), at(bob, 0xef01))]));
  const ports = record.indexOf('abcdef01', 0, 'hex');
  const records = Buffer.alloc(sourcePorts * destPorts * record.length, record);
  for (let i = 0; i < sourcePorts * destPorts; i++) {
    records.writeUInt16BE(1 + (i % sourcePorts), i * record.length + ports);
    records.writeUInt16BE(1 + Math.floor(i / sourcePorts), i * record.length + ports + 2);
  }
  return records;
}

const SIZES = `
Null & 0 = 0: GotoAct, Next;
SourcePeerAddress & 255.255.255.255 = 0: PushPktToAct, Next;
ToPacketSize & 1.0.25!1500 = 60.0!0: PushPktToAct, Next;
Null & 0 = 0: Count, 0;
`;

const textsOf = (page, selector: string) => page.locator(selector).allInnerTexts();
const expectTexts = (page, selector: string, texts: unknown[]) =>
  eventually(async () => expect(await textsOf(page, selector)).toEqual(texts), 50_000);

/** For each fraction of a plot's width, whether the first series' colour is there, just above the axis. */
function painted(page, selector: string, fractions: number[]) {
  return page
    .locator(selector)
    .first()
    .evaluate((host, places) => {
      const canvas = host.querySelector('canvas');
      const over = host.querySelector('.u-over');
      return places.map((place) => {
        const [x, y] = [over.offsetLeft + place * over.offsetWidth, over.offsetTop + over.offsetHeight - 5];
        const [red, , blue] = canvas.getContext('2d').getImageData(x, y, 1, 1).data;
        return blue > red + 100;
      });
    }, fractions);
}

test("the view's server answers only reads, from this machine's own pages", async () => {
  const view = await startView((await frugalMeter()).address);
  const statusOf = (path: string, options = {}) =>
    new Promise((resolve) =>
      request(view.url + path, options, (response) => resolve(response.resume().statusCode)).end(),
    );
  expect(await statusOf('state?page=-1&measure=constructor&sort=%00&by=x&from=a&to=b&filter=%3D%3D')).toBe(200);
  expect(await statusOf('', { headers: { host: 'localhost:9000' } })).toBe(200);
  for (const host of ['example.test', 'localhost.example.test', '127.0.0.1.example.test:80']) {
    expect(await statusOf('state', { headers: { host } })).toBe(403);
  }
  expect(await statusOf('state', { headers: { 'sec-fetch-site': 'cross-site' } })).toBe(403);
  expect(await statusOf('state', { method: 'POST' })).toBe(405);
  expect(await statusOf('package.json')).toBe(404);
  view.child.kill();
});

test('the view listens on loopback only', async () => {
  const { status, stderr } = await meterkit(['view', (await frugalMeter()).address, '--listen', '0.0.0.0:0']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('loopback only')]);
});

describeWith(['chromium'], 'in a browser', () => {
  const open = useChromium();
  const SOURCES = '#flows tbody td:nth-child(2)';

  test('the view sorts, filters and drills down, survives its meter, and leaves no row', async () => {
    const meter = await fedMeter();
    const view = await startView(meter.address, '--rules', 'five-tuple', '--timeout', '2');
    const { page, faults } = await open(view.url);
    await expectTexts(page, '#flows', ['No flows yet.']);
    meter.send([
      ...times(2, udp(at(alice, 1), at(dave, 443), { payload: 958 })),
      udp(at(dave, 443), at(alice, 1), { payload: 458 }),
      ...times(9, udp(at(carol, 2), at(bob, 53), { payload: 58 })),
    ]);
    await expectTexts(page, SOURCES, ['198.18.0.1:1', '198.18.1.3:2']);
    await expectTexts(page, '#traffic .legend span', ['udp/443 https', 'udp/53 dns']);

    await page.getByRole('button', { name: 'packets', exact: true }).click();
    await expectTexts(page, SOURCES, ['198.18.1.3:2', '198.18.0.1:1']);
    await page.fill('#filter', 'prot=udp');
    await expectTexts(page, '#filter-error', [expect.stringContaining('"prot" is not an attribute')]);
    await page.fill('#filter', '198.18.1.0/24');
    await expectTexts(page, SOURCES, ['198.18.1.3:2']);
    await page.fill('#filter', '');

    await page.getByRole('button', { name: 'octets in all' }).click();
    await expectTexts(page, '#matrix td button', ['2.00k', '900', '500']);
    await page.getByTitle('198.19.0.0/24 to 198.18.0.0/24').click();
    await expectTexts(page, SOURCES, ['198.18.0.1:1']);
    await page.goBack();
    await expectTexts(page, SOURCES, ['198.18.0.1:1', '198.18.1.3:2']);

    await meter.stop();
    await expectTexts(page, '#status', ['Meter gone']);
    const again = await fedMeter([], meter.address);
    await expectTexts(page, '#status', ['Live']);
    again.send([udp(at(bob, 3), dave)]);
    await expectTexts(page, SOURCES, ['198.18.0.2:3']);
    expect(faults).toEqual([]);

    view.child.kill('SIGINT');
    expect(await view.status).toBe(0);
    expect((await again.owners()).join()).not.toContain('view');
    await expectTexts(page, '#status', ['Not connected']);
    await page.close();
  });

  test("the view shows a meter's health, marks its flows, and keeps its strings text", async () => {
    const view = await startView((await frugalMeter()).address);
    const { page, faults } = await open(view.url);
    await expectTexts(page, '#flows .mark', ['one-way']);
    expect((await textsOf(page, '.tile b')).slice(1)).toEqual(['1', '90.0%', 'Flood', '42', '1']);
    expect(await textsOf(page, '.banner')).toEqual([
      expect.stringContaining('flood'),
      expect.stringContaining('standby'),
    ]);
    expect(await page.innerText('#health')).toContain(HOSTILE.replace('\x1b', '\\x1b'));
    expect(await page.locator('img').count()).toBe(0);
    await eventually(async () => expect(await painted(page, '#traffic', [0.5])).toEqual([true]));
    expect(faults).toEqual([]);
    await page.close();
    view.child.kill();
  });

  test('the view shows the distributions of the flows that it lists', async () => {
    const rules = join(folder, 'sizes.rules');
    writeFileSync(rules, SIZES);
    const meter = await fedMeter(['--rules', rules]);
    meter.send([...times(9, udp(alice, bob, { payload: 33 })), udp(carol, bob, { payload: 958 })]);
    const view = await startView(meter.address);
    const { page, faults } = await open(view.url);
    await expectTexts(page, '.percentiles span', ['p50 ≤ 75 B', 'p90 ≤ 75 B', 'p99 ≤ 1,000 B']);
    await page.fill('#filter', carol.address);
    await expectTexts(page, '.percentiles b', Array(3).fill('≤ 1,000 B'));
    expect(faults).toEqual([]);
    await page.close();
    view.child.kill();
  });

  test('with 100,000 flows, the page gets no more than it shows', async () => {
    const meter = await fedMeter(['--rules', 'five-tuple', '--max-flows', '200000']);
    meter.child.stdin.write(manyFlows(1000, 100));
    const view = await startView(meter.address, '--interval', '3');
    const { page, faults } = await open(view.url);
    await expectTexts(page, '#flows footer span', ['1 to 25 of 100,000']);
    await page.getByRole('button', { name: 'Next' }).click();
    await expectTexts(page, '#flows footer span', ['26 to 50 of 100,000']);
    await page.fill('#filter', 'sourceTransAddress=1000');
    await expectTexts(page, '#flows footer span', ['1 to 25 of 100']);

    expect((await (await fetch(`${view.url}state?measure=octets`)).text()).length).toBeLessThan(100_000);
    expect(await page.locator('*').count()).toBeLessThan(2000);
    expect(faults).toEqual([]);
    await page.close();
    view.child.kill();
    await meter.stop();
  });

  async function openReport(content: string) {
    const [input, output] = [join(folder, 'in.flows'), join(folder, 'report.html')];
    writeFileSync(input, content);
    expect(await meterkit(['flows', 'report', input, '-o', output])).toMatchObject({ status: 0 });
    return open(pathToFileURL(output).href);
  }

  test('the report has tables, plots and heat maps, loads nothing, and keeps strings text', async () => {
    const { page, faults } = await openReport(
      collectedFile('ndjson', { meter: '<img/src=x>', event: '</script><img>' }),
    );
    expect(await page.innerText('h1')).toBe('Traffic at <img/src=x>');
    expect(await page.locator('img').count()).toBe(0);
    expect(await textsOf(page, '#port tbody th')).toEqual(['tcp/443 https', 'udp/53 dns']);
    expect(await textsOf(page, '#network .heat td b')).toEqual(['80', '200', '8']);
    await page.locator('.plot.large .u-over').hover();
    await expectTexts(page, '.plot.large .tip b', ['200 bit/s', '88 bit/s']);
    expect(faults).toEqual([]);
  });

  test('the report has histograms', async () => {
    const { page } = await openReport(distributionsFile);
    const bars = await page.locator('.histogram').first().locator('.bars i').all();
    const heights = await Promise.all(bars.map(async (bar) => (await bar.boundingBox()).height));
    expect(heights.map((height) => Math.round((50 * height) / heights[0]))).toEqual([50, 40, 8, 2]);
  });

  test("a gap in collection is a gap in the report's plot", async () => {
    const record = '2 1 5 10.0.0.1 1 300';
    const { page } = await openReport(oldFile(heading(0), heading(1), record, heading(3, { booted: 3 }), record));
    await eventually(async () => expect(await painted(page, '.plot', [0.15, 0.5, 0.85])).toEqual([true, false, true]));
    expect(await page.innerText('.gaps')).toContain('the meter restarted');
  });
});
