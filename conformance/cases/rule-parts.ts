// Pieces that the cases' rule sets share.
import { udp } from '../../traffic-gen/builders';
import { alice, bob, carol, dave } from '../../traffic-gen/hosts';

/** Masks that keep a whole address. */
export const HOST = '255.255.255.255';
export const HOST6 = 'ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff';
export const MAC = 'FF-FF-FF-FF-FF-FF';
export const PORT = '255.255';

/** The tests for a packet's sender. */
export const fromAlice = `SourcePeerAddress & ${HOST} = ${alice.address}`;
export const fromBob = `SourcePeerAddress & ${HOST} = ${bob.address}`;
export const fromCarol = `SourcePeerAddress & ${HOST} = ${carol.address}`;

/** A different number of packets from each sender, so that a count tells whose they were. */
export const oneTwoFour = [alice, bob, bob, carol, carol, carol, carol].map((sender) => udp(sender, dave));

/** The end of a rule set: at each label `kindN`, reached with testing off, a packet counts with FlowKind N. */
export function kinds(count: number): string {
  return Array.from({ length: count }, (_, i) => `kind${i + 1}: FlowKind & 255 = ${i + 1}: Count, 0;`).join('\n');
}

/** Rules that save these attributes of any packet, each given with its mask, and count it. */
export function saving(...attributes: string[]): string {
  const last = attributes.length - 1;
  const saves = attributes.map(
    (attribute, i) => `${attribute} = 0: ${i < last ? 'PushPktToAct, Next' : 'CountPkt, 0'};`,
  );
  return ['Null & 0 = 0: GotoAct, Next;', ...saves].join('\n');
}

/** An attribute at both ends, for `saving`. */
export function both(attribute: string, mask: string | number = 255): string[] {
  return [`Source${attribute} & ${mask}`, `Dest${attribute} & ${mask}`];
}

export const savingHosts = saving(...both('PeerAddress', HOST));
export const savingPorts = saving(...both('TransAddress', PORT));
export const savingFiveTuple = saving(
  ...both('PeerType'),
  ...both('PeerAddress', HOST),
  ...both('TransType'),
  ...both('TransAddress', PORT),
);
