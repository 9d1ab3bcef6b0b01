// Damaged rule files and SRL programs. METERKIT_FUZZ_RUNS sets the number of inputs for each parser.
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../testing/needs';
import { formatDiagnostic } from '../../text/source';
import { checkRules } from './check/check';
import { isSrl } from './language';
import { parseRules, readRuleFile } from './parse';
import { printRules } from './print';
import { isError } from './problems';
import { readSrl } from './srl/compile';

const RUNS = Number(process.env.METERKIT_FUZZ_RUNS ?? 1000);

// prettier-ignore
const ODD_PIECES = [
  '', '', '', ';', ':', '::', ',', '&', '&&', '||', '=', '==', ':=', '/', '(', ')', '{', '}', '"', "'", "'\\", '\\;', '#',
  '.', '-', '!', '\n', '\u202e', '\x1b', '\ud800', '0', '1', '256', '65536', '9'.repeat(40), '0x', '1.', 'FF-', '1!2',
  '::1', 'f'.repeat(200), 'define', 'SET', 'FORMAT', 'else', 'endsub', 'exit', 'return', 'Return', 'Gosub', 'PopTo',
  'Assign', 'Next', 'v1', 'MatchingStoD', 'FlowRuleset', 'constructor', '__proto__',
];

/** An example with pieces replaced by, or put behind, odd ones and others of its own. */
function damaged(example) {
  const text = readFileSync(join(root, 'examples', example), 'utf8').replace(/#.*/g, '');
  const pieces = text.match(/\s*(\w[\w.]*|\S)/g) ?? [];
  const piece = fc.oneof(
    fc.constantFrom(...ODD_PIECES).map((odd) => ` ${odd}`),
    fc.constantFrom(...pieces),
    fc.string({ maxLength: 4 }),
  );
  const edit = fc.tuple(fc.noBias(fc.nat(pieces.length - 1)), piece, fc.boolean());
  return fc.array(edit, { minLength: 1, maxLength: 5 }).map((edits) => {
    const result = [...pieces];
    for (const [index, added, replaces] of edits) result[index] = (replaces ? '' : result[index]) + added;
    return result.join('');
  });
}

test.each([
  ['site.rules', readRuleFile],
  ['services.srl', readSrl],
])(
  'a damaged %s gives placed errors, or rules that print and load again',
  (example, read) => {
    const property = fc.property(damaged(example), (text) => {
      const source = { name: 'fuzz', text };
      isSrl(source);
      const reading = read(source);
      for (const diagnostic of checkRules(reading, 'fuzz').diagnostics) {
        expect(formatDiagnostic(diagnostic)).toMatch(/^fuzz:\d+:\d+: (error|warning): (\n|\P{Cc})+$/u);
      }
      if (reading.diagnostics.some(isError)) return;
      expect(parseRules(printRules(reading.file.rules)).rules).toEqual(reading.file.rules);
    });
    fc.assert(property, { seed: 2123, numRuns: RUNS });
  },
  60_000 + 10 * RUNS,
);
