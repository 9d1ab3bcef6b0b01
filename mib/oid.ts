/** An OBJECT IDENTIFIER, or a part of one such as an instance's index. */
export type Oid = readonly number[];

// RFC 3416 section 4.1
export const MAX_OID_LENGTH = 128;
export const MAX_SUBIDENTIFIER = 0xffffffff;

export function parseOid(text: string): Oid {
  return text.split('.').map(Number);
}

export function formatOid(oid: Oid): string {
  return oid.join('.');
}

/** Lexicographic order, as GetNext uses it: negative when `a` comes first. */
export function compareOids(a: Oid, b: Oid): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) if (a[i] !== b[i]) return a[i] - b[i];
  return a.length - b.length;
}

export function startsWith(oid: Oid, prefix: Oid): boolean {
  if (oid.length < prefix.length) return false;
  // From the right, where the OIDs of one MIB differ.
  for (let i = prefix.length - 1; i >= 0; i--) if (oid[i] !== prefix[i]) return false;
  return true;
}
