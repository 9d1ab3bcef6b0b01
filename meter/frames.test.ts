import { displayValue } from '../mib/address';
import { flowColumns } from '../mib/flow';
import { meterMib as mib } from '../mib/meter-mib';
import { bench } from './bench.fixture';
import { filesIn } from './capture/files.fixture';
import { sampleFrames } from './frames.fixture';

const KEY = [
  'sourcePeerType',
  'sourcePeerAddress',
  'destPeerAddress',
  'sourceTransType',
  'sourceTransAddress',
  'destTransAddress',
];

test.each(sampleFrames)('%s', async (_, linkType, frame, expected) => {
  const meter = bench({ rules: ['five-tuple', 'adjacent'] });
  await meter.feed(filesIn('LE').pcap([frame], { linkType }));
  const flow = Object.fromEntries(KEY.map((name) => [name, meter.column(flowColumns[name])[0]]));
  const key = KEY.map((name) => displayValue(flow, name)).join(' ');
  expect(key).toEqual(typeof expected === 'string' ? expected : expect.stringMatching(expected));
  expect(meter.column(mib.flowDataToOctets)).toEqual([BigInt(frame.length)]);

  const adjacent = [mib.flowDataSourceAdjacentType, mib.flowDataSourceAdjacentAddress];
  const [type, address] = linkType === 1 ? [7, frame.subarray(6, 12)] : [0, Buffer.alloc(6)];
  expect(adjacent.flatMap((column) => meter.column(column, 3))).toEqual([type, address]);
});
