import { gateOf, LENIENT } from './gate';

const skipped = [{ id: 'matching/reply-joins-its-flow', verdict: 'skip' }];

test.each([
  [{ meterMib: true }, 0],
  [{ meterMib: false, exporter: { protocol: 'ipfix' } }, 0],
  [{ meterMib: false }, 1],
])('with %j, a run whose cases were all skipped ends with %d', (profile, exitStatus) => {
  expect(gateOf(skipped, LENIENT, profile).exitStatus).toBe(exitStatus);
});
