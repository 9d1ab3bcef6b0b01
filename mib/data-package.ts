// flowPackageData: a BER sequence of the values that a selector lists, each with its column's type.
import { BerReader, MalformedError } from './ber-reader';
import type { BerWriter } from './ber-writer';
import type { FlowAttributeName } from './enumerations';
import { allAttributeNames, attributeNumbers, attributeSyntax, type Flow, type FlowValue } from './flow';
import type { Oid } from './oid';
import { MAX_INTEGER32, TypeTag } from './smi';

const nameByNumber: FlowAttributeName[] = [];
for (const name of allAttributeNames) nameByNumber[attributeNumbers[name]] = name;

/** The selector as it stands in an instance's index: its length, then the attribute numbers. */
export function selectorIndex(selector: readonly FlowAttributeName[]): Oid {
  return [selector.length, ...selector.map((name) => attributeNumbers[name])];
}

/** The selector at the start of an index, if a whole and valid one stands there. */
export function parseSelector(index: Oid): FlowAttributeName[] | undefined {
  const selector = index.slice(1, 1 + index[0]).map((number) => nameByNumber[number]);
  return selector.length > 0 && selector.length === index[0] && selector.every(Boolean) ? selector : undefined;
}

export function encodePackage(
  writer: BerWriter,
  selector: readonly FlowAttributeName[],
  valueOf: (name: FlowAttributeName) => FlowValue,
): void {
  const start = writer.open();
  for (const name of selector) writer.value(TypeTag[attributeSyntax(name).type], valueOf(name));
  writer.close(start);
}

function readValue(reader: BerReader, name: FlowAttributeName): FlowValue {
  switch (attributeSyntax(name).type) {
    case 'Integer32':
      return reader.integerWithin(-MAX_INTEGER32 - 1, MAX_INTEGER32);
    case 'TimeTicks':
      return reader.integerWithin(0, 0xffffffff, TypeTag.TimeTicks);
    case 'Gauge32':
      return reader.integerWithin(0, 0xffffffff, TypeTag.Gauge32);
    case 'Counter64':
      return reader.counter64();
    case 'OctetString':
      return reader.contents();
  }
}

/** @throws MalformedError, naming the attribute, unless the data holds just the selector's values in their types. */
export function decodePackage(selector: readonly FlowAttributeName[], data: Uint8Array): Flow {
  const outer = new BerReader(data);
  const reader = outer.enter();
  const flow: Partial<Record<FlowAttributeName, FlowValue>> = {};
  for (const name of selector) {
    try {
      flow[name] = readValue(reader, name);
    } catch (error) {
      throw new MalformedError(`${name} (${attributeSyntax(name).type}): ${(error as Error).message}`);
    }
  }
  reader.expectEnd();
  outer.expectEnd();
  return flow as Flow;
}
