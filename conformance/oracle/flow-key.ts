// The flow key that a match builds from its pattern queue (RFC 2722 section 4.4).
import type { RuleAttributeName } from '../../mib/enumerations';
import type { Flow } from '../../mib/flow';
import { equal, isZero, type Operands } from './operands';

/** An item of the pattern queue. Its value is already masked. */
export interface Pattern extends Operands {
  readonly attribute: RuleAttributeName;
}

export type FlowKey = ReadonlyMap<RuleAttributeName, Operands>;

const isType = (attribute: string) => attribute.endsWith('Type');
export const isAddress = (attribute: string) => attribute.endsWith('Address');
const isText = (attribute: string) => attribute.endsWith('ID');

/** The same attribute at the other end; itself if it belongs to neither. */
function twinOf(attribute: RuleAttributeName): RuleAttributeName {
  return attribute.replace(/^(source|dest)/, (end) => (end === 'source' ? 'dest' : 'source')) as RuleAttributeName;
}

/** Later patterns replace earlier ones. A type is one value for both ends. */
export function keyOf(queue: readonly Pattern[]): FlowKey {
  const key = new Map<RuleAttributeName, Operands>();
  for (const pattern of queue) {
    if (pattern.attribute === 'null' || pattern.attribute === 'matchingStoD') continue;
    key.set(pattern.attribute, pattern);
    if (isType(pattern.attribute)) key.set(twinOf(pattern.attribute), pattern);
  }
  return key;
}

/** Whether a meter that keeps a type for each end builds the same key. */
export function savesTypesInPairs(queue: readonly Pattern[]): boolean {
  const saved = (attribute: RuleAttributeName) => queue.findLast((pattern) => pattern.attribute === attribute)?.value;
  return queue
    .filter(({ attribute }) => isType(attribute))
    .every(({ attribute }) => {
      const [own, twins] = [saved(attribute), saved(twinOf(attribute))];
      return own && twins && equal(own, twins);
    });
}

/** The key with some or all of its attributes moved to the other end. */
export function reversed(key: FlowKey, changesEnds: (attribute: RuleAttributeName) => boolean = () => true): FlowKey {
  return new Map([...key].map(([attribute, saved]) => [changesEnds(attribute) ? twinOf(attribute) : attribute, saved]));
}

/** Equal for the keys of one flow. A key starts as all zeros, so saving a zero adds nothing to it. */
export function identityOf(key: FlowKey): string {
  const hex = (octets: Uint8Array) => Buffer.from(octets).toString('hex').replace(/0+$/, '');
  return [...key]
    .filter(([attribute, { mask, value }]) => !isZero(isAddress(attribute) ? mask : value))
    .map(([attribute, { mask, value }]) => `${attribute}=${hex(value)}/${isAddress(attribute) ? hex(mask) : ''}`)
    .sort()
    .join(' ');
}

/** The key as a reader sees it. */
export function savedAttributes(key: FlowKey): Flow {
  const flow: Record<string, number | Uint8Array> = {};
  for (const [attribute, { mask, value }] of key) {
    flow[attribute] = isAddress(attribute) || isText(attribute) ? value : value[0];
    if (isAddress(attribute)) flow[attribute.replace('Address', 'Mask')] = mask;
  }
  return flow;
}
