// Freedoms in RFC 2724's attributes, which a meter need not have at all.
import { inFile } from '../patch';
import { right } from './freedom';

const touches = ['behaviour/*'];
const flow = inFile('meter/measures/flow-measures.ts');

export const basicAttributes = right('basic-attributes', {
  freedom: "None of RFC 2724's attributes",
  patches: [inFile('meter/agent/views/rules.ts').before('labelOf(Selector, value) !== undefined', 'value < 64 &&')],
  touches,
  shows: {
    profile: ({ features }) => !features.includes('distributions') && !features.includes('dsCodePoint'),
    cases: { 'behaviour/linear-buckets': 'has no distributions', 'behaviour/streams': 'does not take' },
  },
});

export const otherEncoding = right('other-distribution-encoding', {
  freedom: 'A distribution in a layout of its own',
  patches: [inFile('mib/distribution.ts').remove('writer.octets(value);')],
  touches,
  shows: { cases: { 'behaviour/encoding': 'cannot read', 'behaviour/linear-buckets': 'in a form that the kit knows' } },
});

export const otherReadings = right('other-measure-readings', {
  freedom: 'Packet sizes in distributions without the link header, and the code point in the high bits',
  patches: [
    flow.replace('give(counted.octets)', 'give(tally.limits ? counted.ipOctets : counted.octets)'),
    inFile('meter/decode/labels.ts').replace('trafficClassOf(packet) >> 2', 'trafficClassOf(packet) & 0xfc'),
  ],
  touches,
  shows: { cases: { 'behaviour/linear-buckets': 'other headers', 'behaviour/code-point-tested': 'high six' } },
});
