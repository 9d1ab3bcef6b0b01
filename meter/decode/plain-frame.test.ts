import fc from 'fast-check';
import { tcp } from '../../traffic-gen/builders';
import { frameOf } from '../../traffic-gen/frame';
import { alice, bob } from '../../traffic-gen/hosts';
import { decodeLayers } from './link';
import { LinkType } from './link-types';
import { Packet } from './packet';
import { decodePlainFrame } from './plain-frame';

const fieldsOf = ({ values, outcome, ipStart, ipLength, transportStart }) => ({
  values,
  outcome,
  ipStart,
  ipLength,
  transportStart,
});

test('a frame that the short way takes is decoded as the layers decode it', () => {
  const plain = frameOf(tcp(alice, bob)).octets;
  const changes = fc.array(fc.tuple(fc.nat(39), fc.oneof(fc.nat(255), fc.constantFrom(0, 6, 17, 23, 24, 132))));
  let taken = 0;
  fc.assert(
    fc.property(changes, fc.integer({ min: 30, max: plain.length }), (changed, length) => {
      const frame = Uint8Array.from(plain);
      for (const [at, octet] of changed) frame[at] = octet;
      const view = new DataView(frame.buffer);
      const [short, layered] = [new Packet(), new Packet()];
      if (!decodePlainFrame(short, view, 0, length)) return;
      taken++;
      decodeLayers(layered, LinkType.Ethernet, view, 0, length);
      expect(fieldsOf(short)).toEqual(fieldsOf(layered));
    }),
    { seed: 1, numRuns: 3000 },
  );
  expect(taken).toBeGreaterThan(500);
});
