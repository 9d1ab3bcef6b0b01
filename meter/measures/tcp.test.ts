import { tcp, udp } from '../../traffic-gen/builders';
import { alice, at, bob, carol } from '../../traffic-gen/hosts';
import { measuring } from './measures.fixture';

const COUNTS = ['toRetransmittedSegments', 'toLostSegments', 'toUsefulOctets'];
const DELAY = 'ToAckDelay & 1.3.10!100 = 10.0!0';

describe.each([1000, 2 ** 31 - 150, 2 ** 32 - 150])('from sequence number %d', (first) => {
  const number = (offset) => (first + offset) % 2 ** 32;
  const data = (offset, payload = 100, flags = ['ack']) =>
    tcp(alice, bob, { sequence: number(offset), payload, flags });
  const ack = (offset) => tcp(bob, alice, { sequence: 1, acknowledgment: number(offset), payload: 0, flags: ['ack'] });

  test.each([
    [
      'in order',
      [
        [0, data(0)],
        [1, data(100)],
        [2, data(200)],
      ],
      [0, 0, 300],
    ],
    [
      'sent twice',
      [
        [0, data(0)],
        [1, data(100)],
        [200, data(100)],
      ],
      [1, 0, 200],
    ],
    [
      'sent again with more',
      [
        [0, data(0)],
        [200, data(0, 250)],
      ],
      [1, 0, 250],
    ],
    [
      'out of order',
      [
        [0, data(0)],
        [1, data(300)],
        [2, data(200)],
        [3, data(100)],
        [50, data(400)],
      ],
      [0, 0, 500],
    ],
    [
      'lost, and repaired',
      [
        [0, data(0)],
        [1, data(200)],
        [200, data(100)],
        [400, data(100)],
      ],
      [2, 1, 300],
    ],
    [
      'repaired from the middle',
      [
        [0, data(0)],
        [1, data(400)],
        [9, data(200)],
        [10, data(100, 300)],
      ],
      [2, 1, 500],
    ],
    [
      'missed by the meter alone',
      [
        [0, data(0)],
        [1, data(200)],
        [20, ack(300)],
      ],
      [0, 1, 200],
    ],
    [
      'kept alive',
      [
        [0, data(0)],
        [5000, data(99, 1)],
        [9000, data(99, 0)],
      ],
      [0, 0, 100],
    ],
    [
      'opened and closed twice',
      [
        [0, data(-1, 0, ['syn'])],
        [900, data(-1, 0, ['syn'])],
        [901, data(0, 100, ['fin'])],
        [1800, data(100, 0, ['fin'])],
      ],
      [2, 0, 100],
    ],
    [
      'reset from afar',
      [
        [0, data(0)],
        [1, data(9999, 0, ['rst'])],
        [50, data(100)],
      ],
      [0, 0, 200],
    ],
  ])('%s', async (_, timed, expected) => {
    const meter = measuring(COUNTS);
    await meter.play(...timed);
    expect(meter.numbers(...COUNTS)).toEqual(expected);
  });

  test('an acknowledgement times the segment that it ends, once, unless that was sent twice', async () => {
    const meter = measuring([DELAY]);
    await meter.play(
      [0, data(0)],
      [15, data(100)],
      [35, ack(200)],
      [60, ack(200)],
      [70, data(200)],
      [300, data(200)],
      [310, ack(300)],
    );
    expect(meter.buckets('toAckDelay')).toEqual({ 2: 1 });
  });
});

test('an aggregate flow counts its streams, and follows each by itself', async () => {
  const names = ['tcpStreams', 'udpStreams', ...COUNTS];
  const rules = `${names.map((name) => `${name} & 0 = 0: PushPktToAct, Next;`).join('\n')} Null & 0 = 0: Count, 0;`;
  const meter = measuring([], { rules: [rules] });
  const syn = (from, to, sequence) => tcp(from, to, { flags: ['syn'], sequence, payload: 0 });
  const answer = tcp(bob, alice, { flags: ['syn', 'ack'], sequence: 500, payload: 0 });
  await meter.send(
    syn(alice, bob, 1),
    answer,
    syn(at(alice, 7), bob, 1),
    syn(alice, carol, 1),
    syn(alice, bob, 1),
    syn(alice, bob, 900),
  );
  await meter.send(udp(alice, bob), udp(bob, alice));
  expect(meter.numbers(...names)).toEqual([4, 1, 1, 0, 0]);
});
