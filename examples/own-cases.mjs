// Cases of your own: meterkit conform --cases examples/own-cases.mjs --run site
import { defineCase, expectFlows, expectThat, mib } from 'meterkit';
import { host, times, udp } from 'meterkit/traffic';

const client = host('198.18.0.1');
const server = host('198.18.0.2');

const hostPairs = `
  SourcePeerType & 255 = IP:                   PushRuleToAct, Next;
  SourcePeerAddress & 255.255.255.255 = 0:     PushPktToAct, Next;
  DestPeerAddress & 255.255.255.255 = 0:       CountPkt, 0;
`;

export const taggedReplies = defineCase({
  id: 'site/tagged-replies',
  title: 'A reply on our VLAN joins the flow of its request',
  needs: ['vlan'],
  async run({ meter, wire }) {
    const task = await meter.run(hostPairs);
    await wire.send(times(3, udp(client, server, { vlans: [20] })), udp(server, client, { vlans: [20] }));
    await expectFlows(task, [{ source: client, dest: server, toPDUs: 3, fromPDUs: 1 }]);
  },
});

export const tableSize = defineCase({
  id: 'site/table-size',
  title: 'The flow table holds at least 2000 flows',
  scope: 'control',
  async run({ snmp }) {
    const size = await snmp.get(mib.flowMaxFlows);
    expectThat(size >= 2000, `It holds ${size}.`);
  },
});
