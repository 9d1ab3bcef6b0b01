import { defineCase } from '../../case';
import { type Clock, PATIENCE, SECOND } from '../../fixture/clock';
import { expectThat } from '../../fixture/expect';
import type { Reader } from '../../fixture/handles';
import { hostPairs } from '../../fixture/rule-sets';
import { HeldUp } from '../../outcomes';

/** Generous, as a meter may look over its readers only now and then. */
export function expectToTimeOut(clock: Clock, reader: Reader, otherwise: string): Promise<void> {
  return clock.within(2 * PATIENCE, async () => expectThat(!(await reader.exists()), otherwise));
}

function expectToLastUntil(clock: Clock, reader: Reader, time: number, although: string): Promise<void> {
  return clock.holdsUntil(time, () => reader.exists(), `The reader was deleted, although ${although}`);
}

export const timeOutCases = [
  defineCase({
    id: 'readers/times-out',
    title: 'A reader that stops collecting is deleted after its time-out, and no other reader with it',
    level: 'should',
    scope: 'control',
    requirements: ['flowReaderTimeout.deletes'],
    async run({ meter, clock }) {
      const ruleSet = await meter.download(hostPairs);
      const patient = await meter.register(ruleSet, { timeout: 3600 });
      const reader = await meter.register(ruleSet, { timeout: 3600 });
      await reader.collect();

      await reader.setTimeout(1);

      await expectToTimeOut(clock, reader, 'A reader with a time-out of 1 s is still there 10 s after it collected.');
      expectThat(await patient.exists(), 'A reader with a time-out of an hour was deleted too.');
    },
  }),

  defineCase({
    id: 'readers/times-out-without-collecting',
    title: 'A reader that never collects is deleted too',
    level: 'should',
    scope: 'control',
    requirements: ['flowReaderTimeout.deletes'],
    async run({ meter, clock }) {
      const reader = await meter.register(await meter.download(hostPairs), { timeout: 1 });

      await expectToTimeOut(clock, reader, 'A reader with a time-out of 1 s is still there 10 s after it registered.');
    },
  }),

  defineCase({
    id: 'readers/time-out-runs-from-activation',
    title: 'A new reader has its whole time-out for its first collection',
    level: 'should',
    scope: 'control',
    requirements: ['flowReaderTimeout.not-sooner'],
    async run({ meter, clock }) {
      const ruleSet = await meter.download(hostPairs);
      const registered = await clock.waitUntil(2 * SECOND); // a time-out counted from LastTime 0 is then over

      const reader = await meter.register(ruleSet, { timeout: 2 });

      await expectToLastUntil(clock, reader, registered + 2 * SECOND, 'its time-out of 2 s had not passed');
    },
  }),

  defineCase({
    id: 'readers/collection-renews-the-time-out',
    title: 'A reader has its whole time-out after each collection',
    level: 'must',
    scope: 'control',
    requirements: ['flowReaderTimeout.not-sooner'],
    async run({ meter, clock }) {
      const timeout = 3;
      const registered = await clock.now();
      const reader = await meter.register(await meter.download(hostPairs), { timeout });
      await clock.wait(1.2 * SECOND);

      const { lastTime } = await reader.collect().catch(async (error: unknown) => {
        const late = (await clock.now()) >= registered + timeout * SECOND;
        throw late ? new HeldUp('the kit was held up, and came too late to collect') : error;
      });

      await expectToLastUntil(
        clock,
        reader,
        lastTime + timeout * SECOND,
        'it had collected within its time-out of 3 s',
      );
    },
  }),

  defineCase({
    id: 'readers/time-out-0-is-never',
    title: 'A reader with a time-out of 0 is not deleted',
    level: 'should',
    scope: 'control',
    requirements: ['flowReaderTimeout.zero-never'],
    async run({ meter, clock }) {
      const reader = await meter.register(await meter.download(hostPairs), { timeout: 0 });

      await expectToLastUntil(clock, reader, (await clock.now()) + 1.5 * SECOND, 'its time-out is 0');
    },
  }),
];
