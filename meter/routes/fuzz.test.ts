import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../testing/cli';
import { fuzz, mutate } from '../../testing/fuzz';
import { UserError } from '../../text/user-error';
import { readRoutes } from './read';

const path = join(scratchFolder(), 'routes');
const SAMPLES = [
  '198.18.0.0/15 64500\n2001:db8::\t32\t17_2\n',
  'TABLE_DUMP2|1|B|192.0.2.1|1|::ffff:1.2.3.0/120|(7) 1 2 {3,4}|IGP\n',
].map((text) => Buffer.from(text));

test('a routing table is read or refused', async () => {
  const outcomes = await fuzz(
    (random) => mutate(random.pick(SAMPLES), random),
    (input) => {
      writeFileSync(path, input);
      return readRoutes(path, 'origin').then(
        ({ size }) => (size > 0 ? 'read' : 'empty'),
        (error) => (error instanceof UserError ? 'refused' : Promise.reject(error as Error)),
      );
    },
  );
  expect(outcomes).toEqual(['read', 'refused']);
});
