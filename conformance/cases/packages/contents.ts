import { readPackages } from '../../../manager/flows';
import { flowAttributeNames, flowColumns } from '../../../mib/flow';
import { isMandatory } from '../../../mib/groups';
import { times, udp } from '../../../traffic-gen/builders';
import { alice, alice6, bob, bob6 } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { expectEqual, expectThat } from '../../fixture/expect';
import { compareFlows } from '../../fixture/expect-flows';
import { hostPairs } from '../../fixture/rule-sets';
import { numberOctets, oneFlow } from './octets';

export const contentCases = [
  defineCase({
    id: 'packages/example-of-the-mib',
    title: "The MIB's own example, selector 3.11.18.29, gives transport type, peer type and FromOctets",
    level: 'must',
    requirements: ['flowPackageData.index', 'flowPackageData.ber-sequence'],
    async run(fixture) {
      const { values } = await oneFlow(fixture, { traffic: [udp(alice, bob)] });

      expectEqual('The package', await values([3, 11, 18, 29]), ['02 11', '02 01', '46 00']);
    },
  }),

  defineCase({
    id: 'packages/follows-the-selector',
    title: "Values come in the selector's order, not in the order of their numbers",
    level: 'must',
    requirements: ['flowPackageData.selector-order'],
    async run(fixture) {
      const { values } = await oneFlow(fixture);

      expectEqual('The package of FromPDUs, peer type and ToPDUs', await values([3, 30, 8, 28]), [
        '46 02',
        '02 01',
        '46 03',
      ]);
    },
  }),

  defineCase({
    id: 'packages/repeats-in-the-selector',
    title: 'An attribute that the selector lists twice comes twice',
    level: 'must',
    requirements: ['flowPackageData.selector-order'],
    async run(fixture) {
      const { values } = await oneFlow(fixture);

      expectEqual('The package of ToPDUs, FromPDUs and ToPDUs', await values([3, 28, 30, 28]), [
        '46 03',
        '46 02',
        '46 03',
      ]);
    },
  }),

  defineCase({
    id: 'packages/addresses-are-strings',
    title: 'Addresses, ports and masks are octet strings of their full length',
    level: 'must',
    requirements: ['flowPackageData.ber-sequence'],
    async run(fixture) {
      const rules = `
        Null & 0 = 0: GotoAct, Next;
        SourceAdjacentAddress & FF-FF-FF-FF-FF-FF = 0: PushPktToAct, Next;
        SourcePeerAddress & 255.255.0.0 = 0: PushPktToAct, Next;
        DestTransAddress & 255.255 = 0: CountPkt, 0;
      `;
      const { values } = await oneFlow(fixture, { rules, traffic: [udp(alice, { ...bob, port: 53 })] });

      const expected = ['04 02-00-C6-12-00-01', '04 C6-12-00-00', '04 FF-FF-00-00', '04 00-35'];
      expectEqual(
        'The package of MAC address, peer address, peer mask and port',
        await values([4, 6, 9, 10, 22]),
        expected,
      );
    },
  }),

  defineCase({
    id: 'packages/ipv6-address',
    title: 'An IPv6 address has its 16 octets',
    level: 'must',
    needs: ['ipv6'],
    requirements: ['flowPackageData.ber-sequence'],
    async run(fixture) {
      const rules = `
        SourcePeerType & 255 = 2: GotoAct, save;
        Null & 0 = 0: Ignore, 0;
        save: SourcePeerAddress & ${'FF-'.repeat(15)}FF = 0: CountPkt, 0;
      `;
      const { values } = await oneFlow(fixture, { rules, traffic: [udp(alice6, bob6)] });

      expectEqual('The package', await values([1, 9]), ['04 20-01-0D-B8-00-00-00-00-00-00-00-00-00-00-00-01']);
    },
  }),

  defineCase({
    id: 'packages/numbers-are-not-negative',
    title: 'A counter or integer whose top bit is set has a zero octet in front',
    level: 'must',
    requirements: ['flowPackageData.ber-sequence'],
    async run(fixture) {
      const rules = 'Null & 0 = 0: GotoAct, Next; FlowKind & 255 = 200: Count, 0;';
      const { values } = await oneFlow(fixture, { rules, traffic: times(128, udp(alice, bob)) });

      expectEqual('The package of 128 packets and kind 200', await values([2, 28, 41]), ['46 00-80', '02 00-C8']);
    },
  }),

  defineCase({
    id: 'packages/times-are-time-ticks',
    title: 'FirstTime and LastActiveTime are TimeTicks',
    level: 'must',
    requirements: ['flowPackageData.ber-sequence'],
    async run(fixture) {
      const { values, ruleSet } = await oneFlow(fixture);
      await fixture.clock.mark();
      await fixture.wire.send(udp(alice, bob));

      const { firstTime = 0, lastActiveTime = 0 } = await ruleSet.onlyFlow(['firstTime', 'lastActiveTime']);

      const expected = [firstTime, lastActiveTime].map((time) => `43 ${numberOctets(time)}`);
      expectEqual('The package of FirstTime and LastActiveTime', await values([2, 31, 32]), expected);
    },
  }),

  defineCase({
    id: 'packages/computed-attributes',
    title: 'Each class and kind has its own attribute number',
    level: 'must',
    requirements: ['flowPackageData.selector-order'],
    async run(fixture) {
      const { values } = await oneFlow(fixture);

      const expected = ['02 0B', '02 0C', '02 0D', '02 15', '02 16', '02 17'];
      expectEqual('The package of attributes 36 to 41', await values([6, 36, 37, 38, 39, 40, 41]), expected);
    },
  }),

  defineCase({
    id: 'packages/index-attributes',
    title: "A package can hold the flow's index and rule set, which have no column to read",
    level: 'must',
    requirements: ['flowPackageData.same-as-table'],
    async run(fixture) {
      const { values, flow, ruleSet } = await oneFlow(fixture);

      const expected = [flow.flowIndex, ruleSet.number].map((number) => `02 ${numberOctets(number)}`);
      expectEqual('The package of flowIndex and ruleSet', await values([2, 1, 26]), expected);
    },
  }),

  defineCase({
    id: 'packages/status-is-2-and-time-mark-3',
    title: 'Attribute 2 is the status and 3 the time mark, though their columns are the other way round',
    level: 'should', // the MIB gives neither attribute's value in so many words
    needs: ['flowStatus'],
    requirements: ['flowPackageData.same-as-table'],
    async run(fixture) {
      const { values } = await oneFlow(fixture);

      const [status, timeMark] = await values([2, 2, 3]);

      expectEqual('Attribute 2 of a current flow', status, '02 02');
      expectEqual('The tag of attribute 3', timeMark?.slice(0, 2), '43');
    },
  }),

  defineCase({
    id: 'packages/agrees-with-the-flow-table',
    title: 'Every mandatory attribute has the same value in a package as in its column',
    level: 'must',
    requirements: ['flowPackageData.same-as-table'],
    async run(fixture) {
      const { ruleSet } = await oneFlow(fixture);
      const attributes = flowAttributeNames.filter(
        (name) => isMandatory(flowColumns[name]) && !flowColumns[name].deprecated,
      );

      const packaged = await ruleSet.flows(attributes, { through: readPackages });
      const tabled = await ruleSet.flows(attributes);

      for (const name of attributes) {
        const column = tabled.map((flow) => ({ [name]: flow[name] }));
        compareFlows(packaged, column, `A package has another ${name} than the flow table, which is expected here.`);
      }
    },
  }),

  defineCase({
    id: 'packages/longer-than-127-octets',
    title: 'A package of more than 127 octets has a length in the long form',
    level: 'must',
    requirements: ['flowPackageData.ber-sequence'],
    async run(fixture) {
      const { values } = await oneFlow(fixture);
      const addresses = [6, 7, 16, 17, 9, 10, 19, 20];
      const once = await values([addresses.length, ...addresses]);

      const thrice = await values([3 * addresses.length, ...addresses, ...addresses, ...addresses]);

      expectEqual('The long package', thrice, [...once, ...once, ...once]);
    },
  }),

  defineCase({
    id: 'packages/counts-are-live',
    title: 'A package has the counts of the moment, and reading it does not clear them',
    level: 'must',
    requirements: ['flowPackageData.same-as-table', 'counters.not-cleared'],
    async run(fixture) {
      const { values } = await oneFlow(fixture);
      await values([2, 28, 30]);

      await fixture.wire.send(udp(alice, bob));

      expectEqual('The second package of ToPDUs and FromPDUs', await values([2, 28, 30]), ['46 04', '46 02']);
    },
  }),

  defineCase({
    id: 'packages/unsaved-attributes',
    title: 'An attribute that no rule saved keeps its place, as zero or as an empty string',
    level: 'should',
    requirements: ['flowPackageData.unsaved'],
    async run(fixture) {
      const { values, name } = await oneFlow(fixture, { rules: hostPairs });
      const [binding] = await fixture.snmp.getAll([name(3, 12, 41, 28)]);
      if (binding.value === undefined) return fixture.note('There is no package with an attribute that was not saved.');

      const [port, kind, packets] = await values([3, 12, 41, 28]);

      expectThat(/^04 (00-?)*$/.test(port), `A port that was not saved is ${port}.`);
      expectEqual('The rest of the package', [kind, packets], ['02 00', '46 03']);
    },
  }),
];
