// The collector takes any datagram, and either reads it or says what is wrong with it.
import { fuzz, mutate } from '../../../testing/fuzz';
import { bytes, ipfix, set, words } from '../exporter.fixture';
import { Decoder } from './decoder';

const fields = [8, 4, 12, 4, 2, 4, 22, 4, 154, 8];
const record = Buffer.alloc(24, 7);
const samples = [
  ipfix([set(2, words(256, 6, ...fields, 82, 0xffff)), set(256, record, bytes([1, 1], [1, 65]))]),
  ipfix([set(257, Buffer.alloc(12, 1)), set(3, words(257, 2, 1, 149, 4, 160, 8))]),
  Buffer.concat([
    words(9, 2),
    Buffer.alloc(16),
    set(0, words(256, 5, ...fields)),
    set(1, words(257, 4, 4, 1, 4, 34, 4)),
    set(256, record),
  ]),
  Buffer.concat([words(5, 1), Buffer.alloc(68, 3)]),
];

test('no datagram makes the decoder throw or hang', async () => {
  const decoder = new Decoder();
  const outcomes = await fuzz(
    (random) => mutate(random.pick(samples), random),
    (datagram) => (decoder.decode(datagram).faults.length > 0 ? 'malformed' : 'read'),
  );
  expect(outcomes).toEqual(['malformed', 'read']);
});
