// One trial: a random rule set, and packets that reach its branches.
import type { Rule } from '../../../mib/rule';
import type { Packet } from '../../../traffic-gen/packet';
import type { Random } from '../../../traffic-gen/random';
import type { PacketAttributes } from '../../oracle/attributes';
import { attributesOf } from '../../oracle/from-description';
import { match } from '../../oracle/match';
import { predict } from '../../oracle/oracle';
import { randomRuleSet } from './rule-sets';
import { randomConversations } from './world';

export interface Trial {
  readonly rules: readonly Rule[];
  readonly packets: readonly Packet[];
}

const IPV6_SHARE = 0.2;

/** Beside those that take a new way through the rules, so that flows are found again. */
const FURTHER_PACKETS = 8;

/** A trial with at least one flow, whose result the RFCs settle. */
export function randomTrial(random: Random, mayUseIpv6: boolean): Trial {
  const candidates = randomConversations(random, random.chance(IPV6_SHARE) && mayUseIpv6);
  const attributes = candidates.map((packet) => attributesOf(packet));
  for (;;) {
    const rules = randomRuleSet(random, attributes);
    const ways = attributes.map((packet) => wayThrough(rules, packet));
    // Packets come in pairs, and a reply goes along with its request.
    const isNew = (i: number) => ways.indexOf(ways[i]) === i;
    const chosen = candidates.filter(
      (_, i) => ways[i] !== undefined && (i < FURTHER_PACKETS || isNew(i) || isNew(i ^ 1)),
    );
    const packets = random.shuffled([...chosen, ...chosen.filter(() => random.chance(0.3))]);
    const { flows, open } = predict(rules, packets);
    if (flows.length > 0 && open.length === 0) return { rules, packets };
  }
}

/** The rules that act on a packet, in both attempts; undefined if the RFCs leave the outcome open. */
function wayThrough(rules: readonly Rule[], packet: PacketAttributes): string | undefined {
  const attempts = [match(rules, packet, 'StoD')];
  if (attempts[0].ending === 'noMatch') attempts.push(match(rules, packet, 'DtoS'));
  return attempts.some(({ open }) => open.size > 0) ? undefined : attempts.map(({ path }) => path).join(' / ');
}
