// A meter whose one rule set pushes measures, with traffic at chosen times.
import { instance } from '../../manager/snmp/binding';
import { decodePackage, selectorIndex } from '../../mib/data-package';
import { decodeDistribution } from '../../mib/distribution';
import { meterMib } from '../../mib/meter-mib';
import { captureHeader, captureRecords } from '../../traffic-gen/capture';
import { bench } from '../bench.fixture';

export const START = 1_600_000_000e6;

/** A rule file whose flows are pairs of IPv4 hosts. A push is a whole test, or a bare name. */
export function hostPairsWith(...pushes: string[]) {
  const all = ['SourcePeerAddress & 255.255.255.255 = 0', 'DestPeerAddress & 255.255.255.255 = 0', ...pushes];
  const rules = all.map((push) => `${push.includes('&') ? push : `${push} & 0 = 0`}: PushPktToAct, Next;`);
  return ['Null & 0 = 0: GotoAct, Next;', ...rules, 'Null & 0 = 0: Count, 0;'].join('\n');
}

export function measuring(pushes: string[], setup = {}) {
  const meter = bench({ rules: [hostPairsWith(...pushes)], ...setup });
  const flows = (...names) =>
    meter
      .walk(instance(meterMib.flowPackageData, [...selectorIndex(names), 2, 0]))
      .map(({ value }) => decodePackage(names, value));
  return {
    ...meter,
    flows,
    /** Pairs of milliseconds and a packet. */
    play: (...timed) =>
      meter.feed(
        Buffer.concat([
          captureHeader(),
          ...timed.map(([ms, packet]) => captureRecords([packet], { start: START + 1000 * ms })),
        ]),
      ),
    numbers: (...names) => Object.values(flows(...names)[0]).map(Number),
    /** The first flow's buckets that are not empty, numbered from 1. */
    buckets(name) {
      const { counters } = decodeDistribution(flows(name)[0][name]);
      return Object.fromEntries(counters.flatMap((count, i) => (count > 0 ? [[i + 1, Number(count)]] : [])));
    },
  };
}
