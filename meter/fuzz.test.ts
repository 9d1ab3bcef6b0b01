// No capture and no frame stops the meter.
import assert from 'node:assert';
import { gzipSync } from 'node:zlib';
import { instance } from '../manager/snmp/binding';
import { selectorIndex } from '../mib/data-package';
import { flowAttributeNames } from '../mib/flow';
import { meterMib as mib } from '../mib/meter-mib';
import { fuzz, mutate } from '../testing/fuzz';
import { UserError } from '../text/user-error';
import { bench, SECOND } from './bench.fixture';
import { filesIn, framesIn } from './capture/files.fixture';
import { sampleFrames } from './frames.fixture';

const FRAME = Buffer.from('a short frame');
const files = [filesIn('LE'), filesIn('BE')];
const pcaps = files.map((file) => file.pcap([FRAME, FRAME, FRAME]));
const pcapngs = files.map((file) =>
  Buffer.concat([
    file.section(),
    file.describe(1, 0, file.option(9, Buffer.of(9)), file.option(14, file.u32(0, 0))),
    ...[file.packet(FRAME), file.simplePacket(FRAME), file.obsoletePacket(FRAME)],
    ...[file.section(), file.describe(101), file.packet(FRAME)],
  ]),
);

const reading = (capture, chunk?) =>
  framesIn(capture, chunk).then(
    ({ frames, warnings }) => ({ frames, outcome: warnings.length > 0 ? 'warned' : 'read' }),
    (error) => {
      if (error instanceof UserError) return { outcome: 'refused' };
      throw error;
    },
  );

test.each([
  ['pcap', pcaps],
  ['pcapng', pcapngs],
])('%s gives the same frames however it arrives', async (_, samples) => {
  const outcomes = await fuzz(
    (random) => mutate(random.pick(samples), random),
    async (capture, random) => {
      const whole = await reading(capture);
      const arriving = random.chance(0.01) ? gzipSync(capture) : capture;
      assert.deepStrictEqual(await reading(arriving, random.between(20, 100)), whole);
      return whole.outcome;
    },
  );
  expect(outcomes).toEqual(['read', 'refused', 'warned']);
});

test('a frame is counted whole, and what follows it in the capture changes nothing of its flow', async () => {
  const meter = bench({ rules: ['five-tuple'] });
  const everything = instance(mib.flowPackageData, [...selectorIndex(flowAttributeNames), 2, 0]);
  const { pcap, u32 } = files[0];
  // The link type goes in front of the frame, so that a failure shows it.
  const make = (random) => {
    const [, linkType, frame] = random.pick(sampleFrames);
    return Buffer.concat([u32(random.chance(0.9) ? linkType : random.pick(sampleFrames)[1]), mutate(frame, random)]);
  };
  const outcomes = await fuzz(make, async (input) => {
    const frame = input.subarray(4);
    const capture = pcap([frame, frame], { linkType: input.readUInt32LE() });
    await meter.feed(Buffer.concat([capture, Buffer.alloc(15, 0xff)]));
    assert.deepStrictEqual(meter.get(mib.flowDataToOctets, [2, 0, 2]), BigInt(2 * frame.length));
    assert(Buffer.isBuffer(meter.get({ oid: everything }, 2)));
    const peerType = meter.get(mib.flowDataSourcePeerType, [2, 0, 2]);
    meter.wait(601 * SECOND);
    return String(peerType);
  });
  expect(outcomes).toEqual(['0', '1', '11', '12', '13', '2', '3']);
});
