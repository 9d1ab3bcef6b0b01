import { endOf } from './columns';
import { LiveTable } from './table';

const flow = (flowIndex: number, packets: number | bigint, more = {}) => ({
  ...{ flowIndex, firstTime: 100, lastActiveTime: 350, toPDUs: BigInt(packets), toOctets: 100n * BigInt(packets) },
  ...more,
});

/** A walk every 2 s, the first one whole. */
function tableAfter(...walks: ReturnType<typeof flow>[][]) {
  const table = new LiveTable(['firstTime', 'toPDUs', 'toOctets']);
  walks.forEach((flows, i) => table.update({ flows, began: 2000 * (i + 1), ended: 2000 * (i + 1), whole: i === 0 }));
  return table;
}

const packetRates = (table: LiveTable) => Array.from(table.flows.values(), ({ rates }) => rates[0]);

test('the first walk is the baseline', () => {
  const table = tableAfter([flow(1, 50)]);
  expect(table).toMatchObject({ hasRates: false, active: [] });
  expect(table.flows.get(1)).toMatchObject({ totals: [50, 5000, 0, 0], lifetime: 2.5 });
});

test('a known flow gives its difference, and a new one all that it has', () => {
  expect(packetRates(tableAfter([flow(1, 50)], [flow(1, 60), flow(2, 8)]))).toEqual([5, 4]);
});

test('a flow that falls silent has no rate, and then one for the last interval alone', () => {
  expect(packetRates(tableAfter([flow(1, 50)], [flow(1, 60)], []))).toEqual([0]);
  expect(packetRates(tableAfter([flow(1, 50)], [], [], [flow(1, 60)]))).toEqual([5]);
});

test('an index that is used again is a new flow', () => {
  expect(packetRates(tableAfter([flow(1, 50), flow(2, 50)], [flow(1, 60, { firstTime: 300 }), flow(2, 4)]))).toEqual([
    30, 2,
  ]);
});

test('large and scaled counters are exact', () => {
  expect(packetRates(tableAfter([flow(1, 2n ** 56n)], [flow(1, 2n ** 56n + 2n, { pduScale: 3 })]))).toEqual([8]);
});

test('a slow walk does not inflate the rates of its last flows, and a whole one drops what is gone', () => {
  const table = tableAfter([flow(1, 0), flow(2, 0), flow(3, 9)]);
  table.update({ flows: [flow(1, 20), flow(2, 40)], began: 4000, ended: 8000, whole: true });
  expect(packetRates(table)).toEqual([10, 10]);
});

test.each([
  [{ destPeerAddress: '2001:db8::1', destTransAddress: 443 }, '[2001:db8::1]:443'],
  [{ destPeerAddress: '198.18.0.0', destPeerMask: '255.254.0.0' }, '198.18.0.0/15'],
  [{ destTransAddress: 53 }, '*:53'],
])('an end is written as people do', (attributes, text) => expect(endOf(attributes, 'dest')).toBe(text));
