// The attributes that RFC 2724 section 4 adds. It has no MIB, so they have no columns: packages carry them.
import { measures } from './measures';
import type { Syntax } from './smi';
import { integer } from './syntaxes';

interface Extension {
  readonly number: number;
  /** Of its value in a package. */
  readonly syntax: Syntax;
  /** The octets of its value in a rule. */
  readonly width: number;
}

/** An AS number has 32 bits (RFC 6793), and Unsigned32 has Gauge32's tag. */
const asNumber = { syntax: { type: 'Gauge32' }, width: 4 } as const;
const prefixLength = { syntax: integer(0, 128), width: 1 };

export const extensions = {
  /** A bit for each distribution that the flow has. A rule that names it does nothing. */
  distributions: { number: 65, syntax: { type: 'Gauge32' }, width: 4 },
  ...measures,
  meterID: { number: 112, syntax: integer(0, 255), width: 1 },
  sourceASN: { number: 113, ...asNumber },
  sourcePrefix: { number: 114, ...prefixLength },
  destASN: { number: 115, ...asNumber },
  destPrefix: { number: 116, ...prefixLength },
  dsCodePoint: { number: 118, syntax: integer(0, 63), width: 1 },
} satisfies Record<string, Extension>;

export type ExtensionName = keyof typeof extensions;

export const extensionNames = Object.keys(extensions) as ExtensionName[];

export const ExtensionAttribute = Object.fromEntries(
  extensionNames.map((name) => [name, extensions[name].number]),
) as Readonly<Record<ExtensionName, number>>;
