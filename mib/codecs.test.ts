// Packages, column activity data and addresses.
import { formatPeerAddress, parseIpAddress } from './address';
import { BerWriter } from './ber-writer';
import { decodeColumnPiece, encodeColumnPiece } from './column-activity';
import { decodePackage, encodePackage, parseSelector, selectorIndex } from './data-package';
import { PeerType } from './enumerations';

const octetsOf = (hex: string) => Buffer.from(hex.replaceAll(' ', ''), 'hex');

describe('a package', () => {
  const flow = { sourcePeerType: 1, sourcePeerAddress: octetsOf('c6120001'), toOctets: 2n ** 63n, firstTime: 200 };
  const selector = Object.keys(flow);
  const data = octetsOf('3018 020101 0404c6120001 4609008000000000000000 430200c8');

  test("holds each value in its column's type", () => {
    const writer = new BerWriter();
    encodePackage(writer, selector, (name) => flow[name]);
    expect(writer.written).toEqual(data);
    expect(decodePackage(selector, data)).toEqual(flow);
  });

  test.each([
    [['toPDUs'], /toPDUs \(Counter64\)/],
    [['sourcePeerType'], /left over/],
    [[...selector, 'toPDUs'], /toPDUs.*missing/],
  ])('is refused under the selector %j', (other, cause) => expect(() => decodePackage(other, data)).toThrow(cause));

  test("is indexed as in RFC 2720's example", () => {
    const example = ['sourceTransType', 'destPeerType', 'fromOctets'];
    expect(selectorIndex(example)).toEqual([3, 11, 18, 29]);
    expect(parseSelector([3, 11, 18, 29, 7, 0, 3447])).toEqual(example);
    for (const index of [[], [0], [2, 11], [1, 0], [1, 42]]) expect(parseSelector(index)).toBeUndefined();
  });
});

describe('column activity data', () => {
  const pieceOf = (attribute, values) =>
    Buffer.from(encodeColumnPiece(attribute, values.map((value, i) => ({ row: i + 1, value })).values()));

  test.each([
    ['toOctets', 2n ** 32n + 5n, '0001 00000005 0000', 5],
    ['firstTime', 2 ** 31, '0001 80000000 0000', 2 ** 31],
    ['flowIndex', 258, '0001 0102 0000', 258],
    ['sourcePeerType', 2, '0001 02 0000', 2],
    ['sourcePeerAddress', octetsOf('c6000100'), '0001 03c60001 0000', octetsOf('c60001')],
  ])('of %s', (attribute, value, hex, decoded) => {
    expect(pieceOf(attribute, [value])).toEqual(octetsOf(hex));
    expect(decodeColumnPiece(attribute, octetsOf(hex))).toEqual({ pairs: [{ row: 1, value: decoded }], ended: true });
  });

  test.each([
    ['toPDUs', 166, 166, true],
    ['toPDUs', 167, 166, false],
    ['flowIndex', 249, 249, true],
    // 250 pairs would fit, but leave no room for row 0.
    ['flowIndex', 250, 249, false],
  ])('of %s for %i flows holds %i whole pairs', (attribute, flows, held, ends) => {
    const { pairs, ended } = decodeColumnPiece(attribute, pieceOf(attribute, new Array(flows).fill(1)));
    expect([pairs.length, ended]).toEqual([held, ends]);
  });

  test('that ends within a pair is refused', () => {
    expect(() => decodeColumnPiece('toPDUs', octetsOf('0001 0000'))).toThrow(/cut short at octet 2/);
  });
});

describe('addresses', () => {
  test.each([
    ['198.18.0.1', '198.18.0.1'],
    ['2001:0DB8:0:0:1:0:0:1', '2001:db8::1:0:0:1'],
    ['2001:db8:0:1:1:1:1:1', '2001:db8:0:1:1:1:1:1'],
    ['2001:0:0:1:0:0:0:1', '2001:0:0:1::1'],
    ['::', '::'],
    ['ff02::', 'ff02::'],
    ['::FFFF:198.18.0.1', '::ffff:198.18.0.1'],
    ['64:ff9b::192.0.2.33', '64:ff9b::c000:221'],
    ['::ffff:c612:1', '::ffff:198.18.0.1'],
  ])('%s is written %s (RFC 5952)', (given, canonical) => {
    expect(formatPeerAddress(parseIpAddress(given))).toBe(canonical);
  });

  test('an NSAP of four octets is not taken for IPv4', () => {
    expect(formatPeerAddress(octetsOf('49000a01'), PeerType.nsap)).toBe('49-00-0A-01');
  });
});
