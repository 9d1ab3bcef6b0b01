import { gzipSync } from 'node:zlib';
import { fuzz, mutate } from '../testing/fuzz';
import { UserError } from '../text/user-error';
import { collectedFile, distributionsFile, heading, oldFile, ratesOf, reportsOf } from './flows.fixture';
import { reportRecords } from './report/records';
import { reportText } from './report/text';

const samples = [
  ...(['flows', 'csv', 'ndjson'] as const).map((format) => Buffer.from(collectedFile(format))),
  Buffer.from(distributionsFile),
  Buffer.from(oldFile(heading(0), '2 1 5 10.0.0.1 4294967290 9', heading(1), '2 1 5 10.0.0.1 3 18446744073709551615')),
  Buffer.from(oldFile(heading(0), '2 1 5 10.0.0.1 1 60', heading(2, { booted: 2 }), '2 1 5 10.0.0.1 3 180'), 'utf16le'),
];
const zipped = gzipSync(samples[0]);

test('any flow data file gives sound figures or a message', async () => {
  const outcomes = await fuzz(
    (random) => mutate(random.chance(0.01) ? zipped : random.pick(samples), random),
    async (input, random) => {
      try {
        const { rows, warnings } = await ratesOf(input);
        for (const { seconds, toPDUs = 0, toOctets = 0 } of rows) {
          if (!(seconds >= 0 && toPDUs >= 0 && toOctets >= 0)) throw new Error('a figure is negative');
        }
        if (random.chance(0.05)) {
          const reports = await reportsOf(input);
          const text = [...reportText(reports), ...reportRecords(reports, 'csv')].join(' ');
          expect(text).not.toMatch(/NaN|Infinity|undefined|\p{Cc}/u);
        }
        return warnings.some((text) => text.startsWith('x.flows:')) ? 'damaged' : 'read';
      } catch (error) {
        if (error instanceof UserError) return 'refused';
        throw error;
      }
    },
  );
  expect(outcomes).toEqual(['damaged', 'read', 'refused']);
});
