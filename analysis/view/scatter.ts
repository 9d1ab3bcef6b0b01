// Packet rate against lifetime, in a size that does not grow with the number of flows.
import { protocolOf } from '../groups';
import { bitRate, endOf, packetRate } from '../live/columns';
import { type LiveFlow, packetsIn } from '../live/table';
import { html } from '../page/html';
import { duration, quantity } from '../page/units';
import { type Mark, MARKS, type ScatterData } from '../page/view-data';
import type { MarksOf } from './marks';
import { changeText } from './query';

const DOTS_PER_DECADE = 14;
const MOST_OF_A_MARK = 20;
/** A logarithmic axis has no 0. */
const SHORTEST_SECONDS = 0.1;
const LEAST_RATE = 0.001;

const lifetimeOf = (flow: LiveFlow) => Math.max(SHORTEST_SECONDS, flow.lifetime);

/** An idle flow stands at the rate that it had on average. */
const rateOf = (flow: LiveFlow) =>
  Math.max(LEAST_RATE, packetRate(flow) || packetsIn(flow.totals) / Math.max(1, flow.lifetime));

const placeOf = (value: number) => Math.round(DOTS_PER_DECADE * Math.log10(value));

function markedPoint(flow: LiveFlow, marks: readonly Mark[]): ScatterData['marked'][number] {
  const { attributes } = flow;
  const tip = html`<p>${protocolOf(attributes)} ${endOf(attributes, 'source')} → ${endOf(attributes, 'dest')}</p>
    <p class="quiet">
      ${marks.join(', ')}: ${quantity(bitRate(flow), 'bit/s')}, ${quantity(packetRate(flow), 'pkt/s')}, for
      ${duration(flow.lifetime)}
    </p>`;
  const set = changeText({ filter: `flowIndex=${attributes.flowIndex}`, from: '', to: '' });
  return { lifetime: lifetimeOf(flow), rate: rateOf(flow), mark: marks[0], tip: tip.text, set };
}

export function scatterOf(flows: readonly LiveFlow[], marksOf: MarksOf): ScatterData {
  const dots = new Map<number, [number, number, number, boolean]>();
  const marked = new Map(Object.keys(MARKS).map((mark) => [mark, [] as LiveFlow[]]));
  for (const flow of flows) {
    const [lifetime, rate] = [lifetimeOf(flow), rateOf(flow)];
    const key = 4096 * placeOf(lifetime) + placeOf(rate);
    let dot = dots.get(key);
    if (!dot) dots.set(key, (dot = [lifetime, Number(rate.toPrecision(3)), 0, false]));
    dot[2]++;
    dot[3] ||= packetRate(flow) > 0;
    marked.get(marksOf(flow)[0])?.push(flow);
  }
  const fastest = (each: LiveFlow[]) => each.sort((a, b) => packetRate(b) - packetRate(a)).slice(0, MOST_OF_A_MARK);
  return {
    dots: [...dots.values()],
    marked: [...marked.values()].flatMap(fastest).map((flow) => markedPoint(flow, marksOf(flow))),
  };
}
