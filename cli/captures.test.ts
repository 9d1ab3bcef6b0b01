// Real captures against flows that tshark found in them, through `count` and over SNMP.
import { readdirSync, readFileSync } from 'node:fs';
import { readPackages } from '../manager/flows';
import { SnmpClient } from '../manager/snmp/client';
import { displayValue } from '../mib/address';
import { eventually, meterkit, spawnMeter } from '../testing/cli';
import { describeWith, shared } from '../testing/needs';

const KEY = [
  'sourcePeerType',
  'sourcePeerAddress',
  'destPeerAddress',
  'sourceTransType',
  'sourceTransAddress',
  'destTransAddress',
];
const COLUMNS = [...KEY, 'toPDUs', 'toOctets', 'fromPDUs', 'fromOctets'];

function parseCsv(text) {
  const [header, ...lines] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return lines.map((cells) => Object.fromEntries(header.map((name, i) => [name, cells[i]])));
}

const expectedCsv = (name) => parseCsv(readFileSync(shared('captures', 'expected', `${name}.csv`), 'utf8'));
const sum = (flows, to, from) => flows.reduce((total, flow) => total + Number(flow[to]) + Number(flow[from]), 0);
const lines = (flows) => flows.map((flow) => COLUMNS.map((name) => flow[name]).join());

function check(capture, octets, flows) {
  const expected = expectedCsv(capture).map((flow) =>
    octets === 'ip' ? { ...flow, toOctets: flow.toIpOctets, fromOctets: flow.fromIpOctets } : flow,
  );
  expect(lines(flows.filter((flow) => ['1', '2'].includes(flow.sourcePeerType)))).toEqual(lines(expected));
  const totals = expectedCsv('totals').find(({ file }) => file === capture);
  expect(sum(flows, 'toPDUs', 'fromPDUs')).toBe(Number(totals.packets));
  if (octets === 'frame') expect(sum(flows, 'toOctets', 'fromOctets')).toBe(Number(totals.octets));
}

async function overSnmp(path, octets) {
  const meter = await spawnMeter(['--read', path, '--rules', 'five-tuple', '--octets', octets]);
  const client = await SnmpClient.connect({
    endpoint: { host: '127.0.0.1', port: meter.port },
    credentials: { version: '2c', community: 'public' },
  });
  try {
    await eventually(() => expect(meter.stderr()).toContain('has ended'));
    const flows = await readPackages(client, { ruleSet: 2, attributes: COLUMNS });
    return flows.map((flow) => Object.fromEntries(COLUMNS.map((name) => [name, String(displayValue(flow, name))])));
  } finally {
    client.close();
    await meter.stop();
  }
}

describeWith(['shared'], 'real captures', () => {
  const captures = readdirSync(shared('captures')).filter((name) => name.includes('.pcap'));

  test('all 42 are there', () => expect(captures).toHaveLength(42));

  describe.each(['frame', 'ip'])('--octets %s', (octets) => {
    test.each(captures)('%s', async (capture) => {
      const path = shared('captures', capture);
      const [counted, served] = await Promise.all([
        meterkit(['count', path, '--format', 'csv', '--octets', octets]),
        overSnmp(path, octets),
      ]);
      expect(counted).toMatchObject({ status: 0, stderr: '' });
      check(capture, octets, parseCsv(counted.stdout));
      check(capture, octets, served);
    });
  });
});
