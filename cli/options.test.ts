import { meterkit } from '../testing/cli';
import { seconds } from './options';

test('a length of time is in seconds, unless it has a unit', () => {
  const texts = ['300', '0.5', '.5', '30s', '5m', '5min', '1.5H', '1d'];
  expect(texts.map(seconds(0.1, 86_400))).toEqual([300, 0.5, 0.5, 30, 300, 300, 5400, 86_400]);
});

test.each(['', 'm', '0', '1.5', '2h', '5ms', '-1', '1e3', '0x10'])('"%s" is no whole time up to an hour', (text) => {
  expect(() => seconds(1, 3600)(text)).toThrow('Give a whole number of seconds from 1 to 3600');
});

test('a wrong flag is named as other mistakes are, and stays text', async () => {
  expect(await meterkit(['flows', 'rates', 'a.flows', '--\x1b[2J'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^meterkit: unknown option '--\\x1b\[2J'\n/),
  });
});
