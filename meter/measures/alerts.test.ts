import { assign } from '../../manager/snmp/binding';
import { AlertQuantity, meterkitMib as mib } from '../../mib/meterkit-mib';
import { RowStatus } from '../../mib/smi';
import { times, udp } from '../../traffic-gen/builders';
import { alice, bob, carol } from '../../traffic-gen/hosts';
import { SECOND } from '../bench.fixture';
import { measuring } from './measures.fixture';

const out = udp(alice, bob, { payload: 58 });
const back = udp(bob, alice, { payload: 58 });

const alertOn = (quantity, mark, ...more) => [
  assign(mib.meterkitAlertStatus, 1, RowStatus.createAndGo),
  assign(mib.meterkitAlertRuleSet, 1, 2),
  assign(mib.meterkitAlertQuantity, 1, AlertQuantity[quantity]),
  assign(mib.meterkitAlertMark, 1, mark),
  ...more,
];

function watching(assignments, setup = {}) {
  const reported = [];
  const meter = measuring([], { reportCrossing: ({ value }) => reported.push(value), ...setup });
  expect(meter.set(...assignments)).toBe('noError');
  const logged = () => meter.walk(mib.meterkitCrossingValue.oid).map(({ value }) => Number(value));
  return { ...meter, reported, logged };
}

test('a total crosses once for each flow, above the mark and not at it', async () => {
  const meter = watching(alertOn('octets', 3, assign(mib.meterkitAlertScale, 1, 2)));
  await meter.send(out, back, out);
  expect(meter.reported).toEqual([]);
  await meter.send(times(5, back), udp(alice, carol, { payload: 958 }));
  expect([meter.reported, meter.logged(), meter.get(mib.meterkitCrossings)]).toEqual([[400, 1000], [400, 1000], 2]);
});

test('a new flow in an old record crosses again', async () => {
  const meter = watching(alertOn('packets', 1));
  await meter.send(times(3, out));
  meter.wait(601 * SECOND);
  await meter.send(times(3, out));
  expect(meter.reported).toEqual([2, 2]);
});

test('a rate crosses again only after an interval at or below the mark', async () => {
  const meter = watching(alertOn('packetRate', 2, assign(mib.meterkitAlertInterval, 1, 1)));
  const burst = (second, packets) => Array.from({ length: packets }, (_, i) => [1000 * second + i, out]);
  await meter.play(...burst(0, 5), ...burst(1, 5));
  expect(meter.reported).toEqual([3]);
  await meter.play(...burst(2, 2), ...burst(3, 3), ...burst(5, 3));
  expect(meter.reported).toEqual([3, 3, 3]);
});

test('a bit rate is taken over ten seconds unless the row says otherwise', async () => {
  const meter = watching(alertOn('bitRate', 200));
  await meter.play([0, out], [5000, back], [9000, out]);
  expect(meter.reported).toEqual([240]);
});

test('a flow crosses an age with a packet', async () => {
  const meter = watching(alertOn('age', 60));
  await meter.send(out);
  meter.wait(61 * SECOND);
  expect(meter.reported).toEqual([]);
  await meter.send(out, out);
  expect(meter.reported).toEqual([61]);
});

test('a row needs its columns, is frozen while active, and is silent once destroyed', async () => {
  const meter = watching(alertOn('packets', 0));
  expect(meter.set(assign(mib.meterkitAlertStatus, 2, RowStatus.createAndGo))).toBe('inconsistentValue');
  expect(meter.set(assign(mib.meterkitAlertStatus, 65, RowStatus.createAndWait))).toBe('noCreation');
  expect(meter.set(assign(mib.meterkitAlertMark, 1, 5))).toBe('inconsistentValue');
  meter.set(assign(mib.meterkitAlertStatus, 1, RowStatus.destroy));
  await meter.send(out);
  expect(meter.reported).toEqual([]);
});

test("a manager neither sees nor sets alerts on someone else's rule set", async () => {
  const meter = watching(alertOn('packets', 0), { scopes: { other: { access: 'read-write', ruleSets: [3] } } });
  await meter.send(out);
  const other = meter.as('other');
  expect([other.walk(mib.meterkitAlertMark.oid), other.walk(mib.meterkitCrossingValue.oid)]).toEqual([[], []]);
  expect(other.set(assign(mib.meterkitAlertStatus, 1, RowStatus.destroy))).toBe('noAccess');
  meter.set(assign(mib.meterkitAlertStatus, 1, RowStatus.destroy));
  expect(other.set(...alertOn('packets', 0))).toBe('inconsistentValue');
});
