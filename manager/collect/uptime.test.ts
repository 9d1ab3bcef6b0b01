import { msToBoundary } from './schedule';
import { passage, UPTIME_RANGE } from './uptime';

const seen = (ticks: number, seconds: number, delay = 0.01) => ({
  ticks,
  earliest: 1000 * seconds,
  latest: 1000 * (seconds + delay),
});
const END = UPTIME_RANGE;

test.each([
  ['time passes', seen(500, 0), seen(30_500, 300), false, 'steady'],
  ['a young meter’s answer is late', seen(20, 0, 5), seen(530, 5.1), false, 'steady'],
  ['the meter’s clock is slow', seen(1e6, 0), seen(1e6 + 20_000, 300), false, 'steady'],
  ['this host slept', seen(500, 0), seen(1e7, 300), false, 'steady'],
  ['uptime falls', seen(1e6, 0), seen(900, 300), false, 'restart'],
  ['uptime falls in a meter that keeps its rows', seen(1e6, 0), seen(900, 300), true, 'restart'],
  ['it restarted early in a long silence', seen(500, 0), seen(200_000, 3600), false, 'restart'],
  ['it was paused, and has its rows', seen(500, 0), seen(200_000, 3600), true, 'steady'],
  ['uptime wraps', seen(END - 10_000, 0), seen(20_000, 300), false, 'wrap'],
  ['uptime wraps while this host sleeps', seen(END - 10_000, 0), seen(1e7, 300), true, 'wrap'],
  ['it restarted just before the wrap was due', seen(END - 100_000, 0), seen(20_000, 300), false, 'restart'],
  ['it restarted just after the wrap', seen(END - 10_000, 0), seen(5000, 300), false, 'restart'],
])('%s', (_, before, after, survived, expected) => {
  expect(passage(before, after, survived)).toBe(expected);
});

test('collections fall on the boundaries of the clock, never just before', () => {
  const next = (interval: number, time: string) => {
    const now = Date.parse(`2027-01-04T${time}Z`);
    return new Date(now + msToBoundary(interval, now)).toISOString().slice(11, 21);
  };
  expect(next(300, '09:58:12.310')).toBe('10:00:00.0');
  expect(next(300, '10:00:00.000')).toBe('10:05:00.0');
  expect(next(900, '10:14:59.999')).toBe('10:15:00.0');
});
