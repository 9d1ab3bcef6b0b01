/** The checksum (RFC 1071) of 16-bit words that add up to `sum`. */
export function checksumOfSum(sum: number): number {
  while (sum > 0xffff) sum = (sum & 0xffff) + (sum >>> 16);
  return sum ^ 0xffff;
}

export function internetChecksum(octets: Uint8Array): number {
  let sum = 0;
  for (let i = 0; i < octets.length; i++) sum += i % 2 === 0 ? octets[i] << 8 : octets[i];
  return checksumOfSum(sum);
}

const CASTAGNOLI_REFLECTED = 0x82f63b78;

/** SCTP's checksum (RFC 9260). */
export function crc32c(octets: Uint8Array): number {
  let crc = ~0;
  for (const octet of octets) {
    crc ^= octet;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ CASTAGNOLI_REFLECTED : crc >>> 1;
  }
  return ~crc >>> 0;
}
