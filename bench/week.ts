// A seeded flow data file: 5-minute collections from a campus link, with a daily rhythm, an outage and a restart.
import { dataSetHeader, fileHeader, usualFormat } from '../manager/flow-data/flow-file';
import { Random } from '../traffic-gen/random';

export interface Week {
  readonly collections: number;
  readonly flows: number;
  /** The share of the flows that end in each interval, and are replaced. */
  readonly churn: number;
}

const METER = 'campus-uplink';
const START = Date.UTC(2025, 2, 3);
const INTERVAL_TICKS = 30_000;
const PER_DAY = 288;
const OUTAGE = { from: 690, to: 722 };
const RESTART = { from: 1290, to: 1302 };

// prettier-ignore
const SERVICES = [
  { protocol: 6, port: 443, size: 9 }, { protocol: 6, port: 443, size: 9 }, { protocol: 6, port: 443, size: 9 },
  { protocol: 17, port: 443, size: 12 }, { protocol: 6, port: 80, size: 5 }, { protocol: 17, port: 53, size: 0.3 },
  { protocol: 6, port: 22, size: 3 }, { protocol: 6, port: 993, size: 1 }, { protocol: 6, port: 25, size: 0.6 },
  { protocol: 17, port: 123, size: 0.1 }, { protocol: 17, port: 1194, size: 4 }, { protocol: 6, port: 873, size: 7 },
];

// prettier-ignore
const FORMAT = usualFormat([
  'sourcePeerType', 'sourcePeerAddress', 'destPeerAddress', 'sourceTransType', 'sourceTransAddress', 'destTransAddress',
  'toPDUs', 'toOctets', 'fromPDUs', 'fromOctets', 'lastActiveTime',
]);

function newFlow(random: Random, index: number, firstTime: number) {
  const skewed = (limit: number) => Math.floor(limit * random.fraction() ** 3);
  const { protocol, port, size } = random.pick(SERVICES);
  const ends = random.chance(0.25)
    ? `2 2001:db8:c${skewed(3)}::${(1 + skewed(999)).toString(16)} 2001:db8:f${skewed(9)}::${1 + skewed(9000)}`
    : `1 198.18.${skewed(12)}.${1 + skewed(250)} 198.19.${skewed(250)}.${1 + skewed(250)}`;
  const text = `2 ${index} ${firstTime} ${ends} ${protocol} ${random.between(32_768, 60_999)} ${port}`;
  // Backups go out, and at night.
  return { text, backup: port === 873, size: (300 * size) / (0.01 + random.fraction()), to: 0, from: 0 };
}

/** A string for each data set. */
export function* weekOfCollections({ collections, flows, churn }: Week, seed = 1): Generator<string> {
  const random = new Random(seed, 'week');
  const newTable = () => Array.from({ length: flows }, (_, i) => newFlow(random, i + 1, 1));
  let table = newTable();
  let booted = -1;
  let from = 0;
  yield `${[...fileHeader('meterkit  collect -c300', new Date(START), FORMAT), '#Version: 1'].join('\n')}\n`;

  for (let number = 0; number <= collections; number++) {
    if (number >= RESTART.from && number < RESTART.to) [table, booted, from] = [newTable(), number, 0];
    if (booted === number) continue;
    const collected = number < OUTAGE.from || number >= OUTAGE.to;
    const to = (number - booted) * INTERVAL_TICKS;
    const daylight = Math.sin(Math.PI * ((number / PER_DAY + 0.93) % 1)) ** 4;
    const byDay = (0.12 + daylight * (number < 5 * PER_DAY ? 1 : 0.35)) * (0.9 + 0.2 * random.fraction());
    const byNight = Math.abs((number % PER_DAY) - 30) < 14 ? 4 : 0.03;

    const lines = table.map((flow, i) => {
      if (collected && random.chance(churn))
        table[i] = flow = newFlow(random, i + 1, to - random.below(INTERVAL_TICKS));
      const packets = Math.ceil(flow.size * random.fraction() * (flow.backup ? byNight : byDay));
      flow.to += flow.backup ? packets : Math.ceil(packets / 2);
      flow.from += flow.backup ? Math.ceil(packets / 2) : packets;
      const [sent, received] = flow.backup ? [1450, 66] : [240, 1310];
      return `${flow.text} ${flow.to} ${flow.to * sent} ${flow.from} ${flow.from * received} ${to}`;
    });
    if (!collected) continue;
    const time = new Date(START + 10 * INTERVAL_TICKS * number);
    const end = `#End: ${time.toISOString()} ${METER} from ${from} to ${to} flows ${flows}`;
    yield `${dataSetHeader(time, METER, from, to)}\n${lines.join('\n')}\n${end}\n`;
    from = to - 1;
  }
}
