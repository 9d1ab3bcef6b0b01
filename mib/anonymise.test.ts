import fc from 'fast-check';
import { formatPeerAddress, parseIpAddress } from './address';
import { anonymiser } from './anonymise';

const anonymise = anonymiser(Uint8Array.from({ length: 32 }, (_, i) => i));
const peer = (sourcePeerAddress) => anonymise({ sourcePeerAddress }).sourcePeerAddress;

test.each([
  ['192.0.2.1', '2.90.93.17'],
  ['2001:db8::1', 'dd92:2c44:3fc0:ff1e:7ff9:c7f0:8180:7e00'],
])('%s becomes what other implementations make of it', (address, expected) => {
  expect(formatPeerAddress(peer(parseIpAddress(address)))).toBe(expected);
});

test.each([4, 16])('two addresses of %i octets share just as many first bits afterwards', (length) => {
  const bits = (octets) => [...octets].map((octet) => octet.toString(2).padStart(8, '0')).join('');
  const address = fc.uint8Array({ minLength: length, maxLength: length });
  const property = fc.property(address, fc.nat(8 * length - 1), (one, parting) => {
    const other = one.with(parting >> 3, one[parting >> 3] ^ (0x80 >> (parting & 7)));
    const [a, b] = [bits(peer(one)), bits(peer(other))];
    expect([...a].findIndex((bit, i) => bit !== b[i])).toBe(parting);
  });
  fc.assert(property, { seed: 1 });
});

test("a MAC address tells nothing of IP's prefixes, and an NSAP leaves nothing in the clear", () => {
  const { sourceAdjacentAddress } = anonymise({ sourceAdjacentAddress: Uint8Array.of(192, 0, 2, 1, 0, 0) });
  expect(formatPeerAddress(sourceAdjacentAddress.subarray(0, 4))).not.toMatch(/^(2\.90|192\.0)\./);
  const { destPeerAddress } = anonymise({ sourcePeerType: 3, destPeerAddress: new Uint8Array(20).fill(7) });
  expect([...destPeerAddress.subarray(16)]).toEqual([0, 0, 0, 0]);
});
