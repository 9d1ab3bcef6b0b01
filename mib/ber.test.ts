import fc from 'fast-check';
import { BerReader, MalformedError } from './ber-reader';
import { BerWriter } from './ber-writer';
import { parseOid } from './oid';
import { TypeTag } from './smi';

const octetsOf = (hex: string) => Buffer.from(hex.replaceAll(' ', ''), 'hex');

function written(write: (writer: BerWriter) => void) {
  const writer = new BerWriter(1);
  write(writer);
  return Buffer.from(writer.written);
}

function read(reader: BerReader, type) {
  if (type === 'ObjectIdentifier') return reader.oid();
  if (type === 'Counter64') return reader.counter64();
  return ['OctetString', 'IpAddress'].includes(type) ? reader.contents(TypeTag[type]) : reader.integer(TypeTag[type]);
}

describe("bindings as Net-SNMP 5.9's snmpset and snmptrap sent them", () => {
  test.each([
    ['1.3.6.1.4294967295', 'Integer32', -129, '300e06082b06018fffffff7f0202ff7f'],
    ['1.3.128', 'Integer32', 128, '300906032b810002020080'],
    ['1.3.3', 'Integer32', -(2 ** 31), '300a06022b03020480000000'],
    ['1.3.16384', 'Gauge32', 2 ** 32 - 1, '300d06042b818000420500ffffffff'],
    ['2.999.1', 'TimeTicks', 2 ** 31, '300c060388370143050080000000'],
    ['0.0', 'ObjectIdentifier', parseOid('1.3.6.1.2.1.40'), '300b06010006062b0601020128'],
    ['1.3.1', 'OctetString', Buffer.of(0, 255), '300806022b01040200ff'],
    ['1.3.2', 'IpAddress', Buffer.of(198, 18, 0, 1), '300a06022b024004c6120001'],
    ['1.3.2', 'Counter64', 2n ** 64n - 1n, '300f06022b02460900ffffffffffffffff'],
    ['1.3.3', 'Counter64', 2n ** 53n + 1n, '300d06022b03460720000000000001'],
  ])('%s, %s', (name, type, value, sent) => {
    const binding = written((writer) => {
      const start = writer.open();
      writer.oid(parseOid(name));
      writer.value(TypeTag[type], value);
      writer.close(start);
    });
    expect(binding.toString('hex')).toBe(sent);
    const reader = new BerReader(octetsOf(sent)).enter();
    expect([reader.oid(), read(reader, type), reader.done]).toEqual([parseOid(name), value, true]);
  });
});

test.each([
  [127, '047f'],
  [128, '048180'],
  [255, '0481ff'],
  [256, '04820100'],
  [65536, '0483010000'],
])('a length of %i takes its shortest form', (length, head) => {
  const contents = Buffer.alloc(length, 'abc');
  expect(written((writer) => writer.octets(contents)).equals(Buffer.concat([octetsOf(head), contents]))).toBe(true);
});

test('a length may be longer than it need be (RFC 3417 section 8)', () => {
  expect(new BerReader(octetsOf('02 84 00000001 05')).integer()).toBe(5);
});

test.each([
  ['Integer32', fc.integer()],
  ['Counter32', fc.integer({ min: 0, max: 2 ** 32 - 1 })],
  ['Counter64', fc.integer({ min: 0, max: 64 }).chain((bits) => fc.bigInt(0n, 2n ** BigInt(bits) - 1n))],
  ['ObjectIdentifier', fc.array(fc.integer({ min: 0, max: 2 ** 32 - 1 })).map((rest) => [1, 3, ...rest])],
])('any %s is read as it was written', (type, values) => {
  const property = fc.property(values, (value) => {
    expect(read(new BerReader(written((writer) => writer.value(TypeTag[type], value))), type)).toEqual(value);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([
  ['OctetString', '', /is missing/],
  ['OctetString', '04', /past its end/],
  ['OctetString', '04 02 00', /past its end/],
  ['OctetString', '04 84 ffffffff', /past its end/],
  ['OctetString', '04 80 0000', /indefinite/],
  ['OctetString', '24 00', /0x24 stands where 0x04/],
  ['Integer32', '02 00', /no octets/],
  ['Counter64', '46 01 80', /negative/],
  ['Counter64', '46 09 01 0000000000000000', /over 64 bits/],
  ['ObjectIdentifier', '06 00', /cut short/],
  ['ObjectIdentifier', '06 02 2b81', /cut short/],
  ['ObjectIdentifier', '06 03 2b8001', /leading zero/],
  ['ObjectIdentifier', '06 06 2b9080808000', /over 32 bits/],
  ['ObjectIdentifier', `06 8180 ${'01'.repeat(128)}`, /over 128/],
])('%s is refused: %#', (type, hex, cause) => {
  const reading = () => read(new BerReader(octetsOf(hex)), type);
  expect(reading).toThrow(MalformedError);
  expect(reading).toThrow(cause);
});
