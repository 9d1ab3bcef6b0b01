// Times and rates. A meter on a wire stamps packets itself, so the kit demands only what its own clock proves: that
// each packet arrived after the kit began to send it, and before the meter was seen to have counted it.
import { totalOf } from '../../../manager/flow-data/distributions';
import { times, udp } from '../../../traffic-gen/builders';
import { alice, bob } from '../../../traffic-gen/hosts';
import type { Packet } from '../../../traffic-gen/packet';
import { defineCase } from '../../case';
import { expectBetween, expectEqual, expectThat } from '../../fixture/expect';
import type { Fixture } from '../../fixture/fixture';
import { NotApplicable } from '../../outcomes';
import { countersOf, distributionsOf, measure, packagesIfAble, packetOfSize } from './measuring';

const needs = ['distributions'] as const;
const [request, reply] = [udp(alice, bob), udp(bob, alice)];

/** The step of a meter's clock may be a tick. */
const SLACK_MS = 11;
const PAUSE_MS = 40;
/** Buckets of a millisecond, up to 60. They need no scale factor, which a meter may apply to counts as well. */
const MILLISECONDS = '1.0.1000!60000 = 60.0!0';
const LAST_MS = 60;

/** Sends two bursts with a pause between. Gives the least and most milliseconds from a packet of one to one of the other. */
export async function sendApart(
  { wire, pause }: Fixture,
  first: Packet[],
  second: Packet[],
): Promise<[number, number]> {
  const began = performance.now();
  await wire.send(first);
  const paused = performance.now();
  await pause(PAUSE_MS);
  const resumed = performance.now();
  await wire.send(second);
  return [Math.floor(resumed - paused) - SLACK_MS, Math.ceil(performance.now() - began) + SLACK_MS];
}

/** The bucket of the greatest value, from 1. */
const highestOf = (counters: readonly number[]) => counters.findLastIndex(Boolean) + 1;

function expectLongest(what: string, counters: readonly number[], [least, most]: [number, number]): void {
  const overflow = LAST_MS + 1;
  const subject = `In buckets of 1000 microseconds, the bucket of the ${what} across a pause of at least ${least} ms`;
  expectBetween(subject, highestOf(counters), Math.min(least, overflow), Math.min(most, overflow));
}

const interarrival = defineCase({
  id: 'behaviour/inter-arrival-times',
  title: 'Each packet but the first in its direction adds the microseconds since the last in that direction',
  level: 'should',
  requirements: ['InterarrivalTime.same-direction'],
  needs,
  async run(fixture) {
    const { ruleSet } = await measure(
      fixture,
      `ToInterarrivalTime & ${MILLISECONDS}`,
      `FromInterarrivalTime & ${MILLISECONDS}`,
    );
    const gap = await sendApart(fixture, [request, request, reply], [reply, request, request]);
    const [to, from] = await countersOf(ruleSet, 'toInterarrivalTime', 'fromInterarrivalTime');
    expectEqual(
      'The number of inter-arrival times for four requests, and for two replies,',
      [to, from].map(totalOf),
      [3, 1],
    );
    expectLongest('time between requests', to, gap);
    expectLongest('time between replies', from, gap);
  },
});

const turnaround = defineCase({
  id: 'behaviour/turn-around-times',
  title: 'Each change of direction adds the microseconds since the packet before it',
  level: 'should',
  requirements: ['TurnaroundTime.opposite-directions'],
  needs,
  async run(fixture) {
    const { ruleSet } = await measure(
      fixture,
      `ToTurnaroundTime & ${MILLISECONDS}`,
      `FromTurnaroundTime & ${MILLISECONDS}`,
    );
    const gap = await sendApart(fixture, [request, request], [reply, reply, request, request, reply]);
    const [to, from] = await countersOf(ruleSet, 'toTurnaroundTime', 'fromTurnaroundTime');
    // The RFC does not say which of the two takes the time from a request to its reply.
    expectEqual(
      'The number of turn-around times for one turn one way, and two the other,',
      [to, from].map(totalOf).sort(),
      [1, 2],
    );
    const isOfReply = totalOf(from) === 2;
    fixture.note(`The time from a request to its reply is a ${isOfReply ? 'From' : 'To'}TurnaroundTime.`);
    expectLongest('time to a reply', isOfReply ? from : to, gap);
  },
});

const INTERVAL_MS = 2000;
const BURST = 20;
const SIZE = 200;
/** A meter may take a rate some time after its interval has ended. */
const PATIENCE_MS = 3000;
const POLL_MS = 100;

const rates = defineCase({
  id: 'behaviour/rates',
  title: "A rate is an interval's bits or packets, divided by its seconds",
  level: 'should',
  requirements: ['BitRate.per-second', 'measures.rate-extremes'],
  needs,
  async run(fixture) {
    const { wire, pause, profile } = fixture;
    const hasExtremes = profile.features.includes('meterkitMib');
    const extremes = hasExtremes ? ['ToGreatestBitRate & 0 = 0.2', 'ToLeastBitRate & 0 = 0.2'] : [];
    const { ruleSet } = await measure(
      fixture,
      'ToBitRate & 1.0.1000!60000 = 60.2.0!0',
      'ToPDURate & 1.0.1!60 = 60.2.0!0',
      ...extremes,
    );
    const packet = packetOfSize(profile.octets, SIZE);
    const began = performance.now();
    await wire.send(times(BURST, packet));
    // Intervals may begin at any moment, so the fullest holds at least this share of the burst.
    const share = 1 / (Math.ceil((performance.now() - began) / INTERVAL_MS) + 1);
    await pause(INTERVAL_MS + SLACK_MS);
    // Some meters close an interval only at the flow's next packet.
    await wire.send(packet);

    const packetRate = (1000 * BURST) / INTERVAL_MS;
    const bitRate = 8 * SIZE * packetRate;
    const highest = async () =>
      (await distributionsOf(ruleSet, 'toBitRate', 'toPDURate'))[0].map((found) => found && highestOf(found.counters));
    let [bits, packets] = await highest();
    for (let waited = 0; waited < PATIENCE_MS && !(bits && (packets ?? 0) >= share * packetRate); waited += POLL_MS) {
      await pause(POLL_MS);
      [bits, packets] = await highest();
    }
    if (bits === undefined || packets === undefined) throw new NotApplicable('the meter does not build both rates');
    const burst = `${BURST} packets of ${SIZE} octets in an interval of 2 s`;
    expectThat(bits > 0 && packets > 0, `No rate is counted, ${PATIENCE_MS / 1000} s after the end of ${burst}.`);
    expectBetween(`The highest PDU rate for ${burst}`, packets, Math.floor(share * packetRate), packetRate);
    // Sizes may include a few octets more or less than the octet counters do.
    const [least, most] = [Math.floor((0.9 * share * bitRate) / 1000), Math.ceil((1.1 * bitRate) / 1000)];
    expectBetween(`In thousands, the highest bit rate for ${burst}`, bits, least, most);
    if (!hasExtremes) return;
    const [flow = undefined] = (await packagesIfAble(ruleSet, ['toGreatestBitRate', 'toLeastBitRate'])) ?? [];
    expectBetween('ToGreatestBitRate', flow?.toGreatestBitRate ?? 0, share * bitRate, bitRate);
    expectBetween('ToLeastBitRate', flow?.toLeastBitRate ?? 0, 0, Number(flow?.toGreatestBitRate));
  },
});

export const timeCases = [interarrival, turnaround, rates];
