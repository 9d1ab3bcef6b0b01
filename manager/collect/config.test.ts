import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../testing/cli';
import { readConfig } from './config';

const folder = scratchFolder();
const path = join(folder, 'meters.json');
const address = '127.0.0.1';

function read(config: object, flags = {}) {
  writeFileSync(path, JSON.stringify(config));
  return readConfig(path, flags, () => {});
}

test('a flag beats a meter’s setting, which beats the defaults', async () => {
  const defaults = { interval: 60, times: 5, output: 'a.csv', rules: 'protocol' };
  const meters = [{ address }, { address: `${address}:9`, interval: 7200, times: 6, output: '-' }];
  expect(await read({ defaults, meters }, { times: 1 })).toMatchObject([
    {
      name: '127.0.0.1:1161',
      interval: 60,
      times: 1,
      output: join(folder, 'a.csv'),
      format: 'csv',
      readerTimeout: 3600,
    },
    { name: '127.0.0.1:9', interval: 7200, times: 1, output: '-', format: 'flows', readerTimeout: 21_600 },
  ]);
});

test.each([
  [{ intervall: 5 }, /meters.json:1:\d+: error: .*did you mean "interval"/],
  [{ highWaterMark: 101 }, /"meters\[1\].highWaterMark" must be at most 100/],
  [{ standby: 'protocol' }, /"meters\[1\]": "standby" .* give "rules" too/],
  [{ name: 'first' }, /already a meter called first/],
  [{ name: 'a,b' }, /"name" must be one word/],
  [{ attributes: ['toOctet'] }, /"toOctet" in "attributes" is not a flow attribute: did you mean/],
  [{ readerTimeout: 300 }, /make "readerTimeout" at least 900/],
  [{ snmp: { user: 'ops', authKey: 'short' } }, /"snmp.authKey" is too short/],
  [{ snmp: { community: { env: 'METERKIT_NOT_SET' } } }, /\$METERKIT_NOT_SET, which is not set/],
])('%j is refused', async (settings, message) => {
  const meters = [
    { address, name: 'first' },
    { address, ...settings },
  ];
  await expect(read({ meters })).rejects.toThrow(message);
});
