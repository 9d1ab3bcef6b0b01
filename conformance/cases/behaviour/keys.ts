// The new attributes that rules test and save like any other.
import { times, udp } from '../../../traffic-gen/builders';
import { alice, alice6, bob, bob6 } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { expectEqual, expectThat } from '../../fixture/expect';
import { NotApplicable } from '../../outcomes';
import { saving } from '../rule-parts';
import { measure, packagesIfAble, runIfAble } from './measuring';

const EXPEDITED = 46;
const ECN_BITS = 2;
const marked = (codePoint: number, ecn = 0) => ({ trafficClass: (codePoint << ECN_BITS) | ecn });

const codePointSaved = defineCase({
  id: 'behaviour/code-point-saved',
  title: 'Saving DSCodePoint parts flows by all six bits, and not by the two ECN bits',
  level: 'should',
  requirements: ['DSCodePoint.six-bits'],
  needs: ['dsCodePoint'],
  async run(fixture) {
    const { ruleSet } = await measure(fixture, 'DSCodePoint & 255 = 0');
    await fixture.wire.send(
      udp(alice, bob, marked(0)),
      times(2, udp(alice, bob, marked(1))),
      times(3, udp(alice, bob, marked(32))),
      [0, 1, 2, 3].map((ecn) => udp(alice, bob, marked(EXPEDITED, ecn))),
      udp(bob, alice, marked(EXPEDITED)),
    );
    const flows = (await ruleSet.flows(['toPDUs', 'fromPDUs'])).map(({ toPDUs, fromPDUs }) => `${toPDUs}+${fromPDUs}`);
    const what = 'For code points 0, 1, 32, and 46 with each ECN value and a reply, the list of To and From packets';
    expectEqual(what, flows.sort(), ['1+0', '2+0', '3+0', '4+1']);
  },
});

const codePointTested = defineCase({
  id: 'behaviour/code-point-tested',
  title: "A rule can test DSCodePoint, in IPv4's type of service and IPv6's traffic class",
  level: 'should',
  requirements: ['DSCodePoint.six-bits'],
  needs: ['dsCodePoint'],
  async run(fixture) {
    // The RFC does not say at which end of an octet the six bits stand.
    const { ruleSet } = await runIfAble(
      fixture,
      `DSCodePoint & 255 = ${EXPEDITED}: GotoAct, low;
      DSCodePoint & 255 = ${EXPEDITED << ECN_BITS}: GotoAct, high;
      Null & 0 = 0: Ignore, 0;
      low: FlowKind & 255 = 1: Count, 0;
      high: FlowKind & 255 = 2: Count, 0;`,
    );
    const ends = [[alice, bob], ...(fixture.profile.features.includes('ipv6') ? [[alice6, bob6]] : [])];
    await fixture.wire.send(
      ends.flatMap(([from, to]) => [EXPEDITED, 47, 14].map((codePoint) => udp(from, to, marked(codePoint)))),
    );
    const flows = await ruleSet.flows(['flowKind', 'toPDUs']);
    expectThat(
      flows.length === 1,
      `Packets with code point ${EXPEDITED} match the test for it in ${flows.length} ways, not 1.`,
    );
    expectEqual(`The number of packets that match code point ${EXPEDITED}`, Number(flows[0].toPDUs), ends.length);
    fixture.note(`The code point stands in the ${flows[0].flowKind === 1 ? 'low' : 'high'} six bits of its octet.`);
  },
});

const meterId = defineCase({
  id: 'behaviour/meter-id',
  title: 'What a rule that saves MeterID gets',
  level: 'info',
  requirements: ['MeterID.value'],
  async run(fixture) {
    const { ruleSet } = await runIfAble(fixture, saving('MeterID & 255'));
    await fixture.wire.send(udp(alice, bob));
    const flows = await packagesIfAble(ruleSet, ['meterID']);
    if (!flows) throw new NotApplicable("the meter's packages do not hold MeterID as an INTEGER");
    fixture.note(`MeterID is ${flows[0].meterID}.`);
  },
});

export const keyCases = [codePointSaved, codePointTested, meterId];
