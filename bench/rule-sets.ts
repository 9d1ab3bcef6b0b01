// Large rule sets of RFC 2123 section 6.1's kind: a subroutine gives each end a kind by its network.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../traffic-gen/random';

const dotted = (word: number) => [24, 16, 8, 0].map((shift) => (word >>> shift) & 0xff).join('.');

/** In 10.0.0.0/8, the longest prefixes first, in nine lengths. */
function networkTests(networks: number, longest: number): string[] {
  const random = new Random(networks);
  return Array.from({ length: networks }, (_, i) => {
    // Each length has half as many networks as the one before, so that the short ones do not cover everything.
    const mask = -1 << (32 - longest + Math.min(8, Math.floor(-Math.log2(1 - i / networks))));
    const network = ((10 << 24) | random.below(2 ** 24)) & mask;
    return `v1 & ${dotted(mask)} = ${dotted(network)}: Return, ${random.between(1, 2)};`;
  });
}

function classifying(end: string, next: string): string[] {
  return [
    `v1 & 0 = ${end}PeerAddress: AssignAct, Next;`,
    'Null & 0 = 0: Gosub, classify;',
    ...[1, 2, 3].map((kind) => `${end}Kind & 255 = ${kind}: PushRuleToAct, ${next};`),
  ];
}

/**
 * Writes the rule file, and gives its path. Its flows are five-tuples with kinds, where RFC 2123's had only the kinds:
 * it does all the work of the five-tuple rule set, and more.
 */
export function networksRuleFile(networks: number, folder: string): string {
  const saved = ['PeerAddress & 255.255.255.255', 'TransType & 255', 'TransAddress & 255.255'];
  const lines = [
    'SourcePeerType & 255 = IP: PushRuleToAct, source;',
    'Null & 0 = 0: Ignore, 0;',
    'source:',
    ...classifying('Source', 'dest'),
    'dest:',
    ...classifying('Dest', 'save'),
    'save:',
    ...saved.flatMap((each) => ['Source', 'Dest'].map((end) => `${end}${each} = 0: PushPktToAct, Next;`)),
    'Null & 0 = 0: Count, 0;',
    'classify:',
    ...networkTests(networks, networks > 1000 ? 28 : 24),
    'Null & 0 = 0: Return, 3;',
  ];
  const path = join(folder, `${networks}-networks.rules`);
  writeFileSync(path, lines.join('\n'));
  return path;
}
