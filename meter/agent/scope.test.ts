// Views: one meter that serves several managers.
import { assign, instance } from '../../manager/snmp/binding';
import { decodeColumnPiece } from '../../mib/column-activity';
import { selectorIndex } from '../../mib/data-package';
import { isWritable } from '../../mib/define';
import { FlowAttribute } from '../../mib/enumerations';
import { hostMib } from '../../mib/host-mib';
import { flowMIB, meterMib as mib, meterTables } from '../../mib/meter-mib';
import { startsWith } from '../../mib/oid';
import { RowStatus } from '../../mib/smi';
import { udp } from '../../traffic-gen/builders';
import { alice, bob, carol } from '../../traffic-gen/hosts';
import { bench } from '../bench.fixture';
import { PduType } from './pdu';

const scopes = {
  tenant: { access: 'read-write', ruleSets: [3, 10], tasks: [3, 10], readers: [3, 10] },
  loose: { access: 'read-write', ruleSets: [3] },
  reader: { access: 'register', ruleSets: [3], readers: [20] },
  anyReader: { access: 'register' },
  public: { access: 'read-only' },
};
const [MINE, THEIRS] = [3, 2];
const PACKAGE = selectorIndex(['ruleSet']);

let meter;
let tenant;
beforeEach(async () => {
  meter = bench({ rules: ['five-tuple', 'end-systems', 'transport'], scopes });
  tenant = meter.as('tenant');
  for (const number of [2, 3, 4]) meter.register(number, number);
  await meter.send(udp(alice, bob), udp(alice, carol));
});

const flowsOf = (ruleSet) => meter.walk(instance(mib.flowDataToPDUs, [ruleSet, 0])).map(({ oid }) => oid.at(-1));

describe('a confined manager', () => {
  describe.each([
    ['GetNext', PduType.GetNext],
    ['GetBulk', PduType.GetBulk],
  ])('by %s', (_, type) => {
    test.each(['ruleSetInfo', 'readerInfo', 'managerInfo', 'data', 'rule'])('walks just its own of %s', (name) => {
      const { oid: table } = meterTables[name];
      const own = meter.walk(table).filter(({ oid }) => oid[table.length + 2] === MINE);
      expect(own).not.toEqual([]);
      expect(tenant.walk(flowMIB, type).filter(({ oid }) => startsWith(oid, table))).toEqual(own);
    });

    test('walks just its own packages', () => {
      const walked = tenant.walk(instance(mib.flowPackageData, PACKAGE), type);
      expect(walked.map(({ oid }) => oid.slice(-3))).toEqual(flowsOf(MINE).map((flow) => [MINE, 0, flow]));
    });

    test('finds just its own flows in the column activity table, as rows and within the data', () => {
      const pieces = tenant.walk(instance(mib.flowColumnActivityData, [FlowAttribute.ruleSet, 0]), type);
      expect(pieces.map(({ oid }) => oid.at(-1))).toEqual(flowsOf(MINE));
      const { pairs } = decodeColumnPiece('ruleSet', pieces[0].value);
      expect(pairs).toEqual(flowsOf(MINE).map((row) => ({ row, value: MINE })));
    });
  });

  test("gets no instance of another's, even by its flow number under its own rule set", () => {
    const [flow] = flowsOf(THEIRS);
    for (const [object, index] of [
      [mib.flowDataToPDUs, [THEIRS, 0, flow]],
      [mib.flowPackageData, [...PACKAGE, THEIRS, 0, flow]],
      [mib.flowColumnActivityData, [FlowAttribute.toPDUs, 0, flow]],
      [mib.flowRuleAction, [THEIRS, 1]],
      [mib.flowRuleInfoStatus, THEIRS],
      [mib.flowManagerStatus, THEIRS],
      [mib.flowReaderStatus, THEIRS],
    ]) {
      expect(meter.get(object, index)).not.toBe('noSuchInstance');
      expect(tenant.get(object, index)).toBe('noSuchInstance');
    }
    expect(tenant.get(mib.flowDataToPDUs, [MINE, 0, flow])).toBe('noSuchInstance');
    expect(tenant.get(mib.flowPackageData, [...PACKAGE, MINE, 0, flow])).toBe('noSuchInstance');
  });

  test('downloads, runs and reads under its own numbers', () => {
    const status = tenant.set(
      assign(mib.flowRuleInfoStatus, 10, RowStatus.createAndGo),
      assign(mib.flowRuleInfoSize, 10, 1),
      assign(mib.flowRuleInfoOwner, 10, 'tenant'),
      assign(mib.flowRuleParameter, [10, 1], 1),
      assign(mib.flowManagerStatus, 10, RowStatus.createAndGo),
      assign(mib.flowManagerCurrentRuleSet, 10, 10),
    );
    expect([status, tenant.register(10, 10), tenant.collect(10)]).toEqual(['noError', 'noError', 'noError']);
  });

  test('sets nothing under other numbers, whether they are in use or not, nor what affects the whole meter', () => {
    const before = meter.walk(flowMIB);
    for (const assignment of [
      ...[mib.flowRuleInfoStatus, mib.flowManagerStatus, mib.flowReaderStatus].flatMap((status) => [
        assign(status, THEIRS, RowStatus.destroy),
        assign(status, 11, RowStatus.createAndWait),
      ]),
      assign(mib.flowRuleParameter, [THEIRS, 1], 1),
      assign(mib.flowReaderLastTime, THEIRS, 0),
      assign(mib.flowInactivityTimeout, 0, 1),
      assign(mib.flowFloodMark, 0, 1),
      assign(mib.flowFloodMode, 0, 1),
      assign(mib.flowInterfaceSampleRate, 1, 0),
      assign(hostMib.sysName, 0, 'mine'),
    ]) {
      expect(tenant.set(assignment)).toBe('noAccess');
    }
    expect(meter.walk(flowMIB)).toEqual(before);
  });

  test("cannot point a task or a reader at another's rule set", () => {
    expect(tenant.set(assign(mib.flowManagerCurrentRuleSet, MINE, THEIRS))).toBe('inconsistentValue');
    expect(tenant.set(assign(mib.flowManagerStandbyRuleSet, MINE, THEIRS))).toBe('inconsistentValue');
    expect(tenant.register(10, THEIRS)).toBe('inconsistentValue');
  });

  test("confined by rule set alone, still cannot stop another's task or collect for another's reader", () => {
    const loose = meter.as('loose');
    expect(loose.set(assign(mib.flowManagerStatus, THEIRS, RowStatus.destroy))).toBe('noAccess');
    expect(loose.set(assign(mib.flowManagerCurrentRuleSet, THEIRS, MINE))).toBe('noAccess');
    expect(loose.collect(THEIRS)).toBe('noAccess');
    expect([loose.collect(MINE), loose.register(99, MINE)]).toEqual(['noError', 'noError']);
  });
});

describe('access', () => {
  const writable = [...Object.values(mib).filter(isWritable), hostMib.snmpEnableAuthenTraps, hostMib.snmpSetSerialNo];
  const outcomes = (community, objects) =>
    new Set(objects.map((object) => meter.as(community).set(assign(object, object.table ? 3 : 0, 1))));
  const numbers = writable.filter(({ syntax }) => syntax.type !== 'OctetString');

  test('read-only reads everything and sets nothing', () => {
    expect(meter.as('public').walk(flowMIB)).toEqual(meter.walk(flowMIB));
    expect(outcomes('public', numbers)).toEqual(new Set(['noAccess']));
    expect(meter.get(hostMib.snmpInBadCommunityUses)).toBe(numbers.length);
  });

  test('register sets nothing outside the reader table', () => {
    const others = numbers.filter(({ table }) => table !== meterTables.readerInfo);
    expect(outcomes('anyReader', others)).toEqual(new Set(['noAccess']));
  });

  test('a reader registers, collects and leaves under its own number only', () => {
    const reader = meter.as('reader');
    expect(reader.register(21, MINE)).toBe('noAccess');
    expect(reader.register(20, THEIRS)).toBe('inconsistentValue');
    expect([reader.register(20, MINE), reader.collect(20)]).toEqual(['noError', 'noError']);
    expect(reader.column(mib.flowDataToPDUs, MINE)).toEqual([1n, 1n]);
    expect(reader.set(assign(mib.flowReaderStatus, 20, RowStatus.destroy))).toBe('noError');
  });

  test('an unknown community gets no answer, and is counted', () => {
    expect(() => meter.as('privatE').get(hostMib.sysName)).toThrow();
    expect(meter.get(hostMib.snmpInBadCommunityNames)).toBe(1);
  });
});
