// Two readers, a lossy network and kill -9, against a meter that must recover its flows ten times over.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { meterMib as mib } from '../../mib/meter-mib';
import { eventually, scratchFolder } from '../../testing/cli';
import { udp } from '../../traffic-gen/builders';
import { frameOf } from '../../traffic-gen/frame';
import { bob } from '../../traffic-gen/hosts';
import { Random } from '../../traffic-gen/random';
import { registerReader } from '../readers';
import { Rows } from '../rows';
import { client, reaches, readBack, startCollector, startMeter } from './lab.fixture';
import { relayTo, touches, writesLastTime } from './relay.fixture';

const SEED = Number(process.env.METERKIT_SOAK_SEED ?? 1);
const TABLE = 1000;
const FLOWS = Number(process.env.METERKIT_SOAK_FLOWS ?? 10 * TABLE);
const BURST = 50;
/** Of a burst's older conversations, which may have been recovered meanwhile. */
const REVIVED = 2;
const LOSS = 0.05;
const FLOWS_A_CRASH = 3000;

const folder = scratchFolder();

test(
  'the totals in each reader’s file equal the traffic sent',
  async () => {
    const [traffic, network, fate] = ['traffic', 'network', 'fate'].map((stream) => new Random(SEED, stream));
    const meter = await startMeter(['--max-flows', String(TABLE)]);
    await registerReader(new Rows(meter.snmp, 'soak'), 1, 0); // keeps the totals that `hasCounted` reads
    const sent = { packets: 0, octets: 0 };
    const seen = { datagrams: 0, lost: 0, kills: 0 };
    const lossy = () => {
      seen.datagrams++;
      return network.chance(LOSS) && ++seen.lost > 0;
    };
    let ambush: ((request) => boolean) | undefined;
    let sprung = () => {};
    const steadyPath = await relayTo(meter.port, { loses: lossy });
    const fatalPath = await relayTo(meter.port, {
      loses(request, isAnswer) {
        if (!isAnswer || !ambush?.(request)) return lossy();
        sprung();
        return true;
      },
    });

    const files = [join(folder, 'manager.flows'), join(folder, 'backup.csv')];
    const settings = ['--inactivity-timeout', '1', '--high-water-mark', '0', '--flood-mark', '0'];
    const startManager = () => startCollector([fatalPath, '-r', 'five-tuple', '-c0.1', ...settings, '-o', files[0]]);
    let manager = startManager();
    await manager.collects();
    const backup = startCollector([steadyPath, '-c0.3', '-o', files[1]]);
    await backup.collects();

    async function killAt(moment: (request) => boolean) {
      ambush = moment;
      await new Promise<void>((resolve) => (sprung = resolve));
      await manager.stop('SIGKILL');
      ambush = undefined;
      seen.kills++;
      await sleep(fate.below(200));
      manager = startManager();
    }
    // The worst moment is just after LastTime is written. Then the next run dies too, before it has a data set.
    async function crash() {
      await killAt(writesLastTime);
      await killAt((request) => touches(request, mib.flowPackageData) && fate.chance(0.5));
    }

    let crashes = Promise.resolve();
    const everyone = Array.from({ length: FLOWS }, (_, n) => ({ ...client(n & 0xffff), port: 1024 + (n >> 16) }));
    for (let first = 0; first < FLOWS; first += BURST) {
      if (first % FLOWS_A_CRASH === TABLE / 2) crashes = crashes.then(crash);
      // The traffic waits for room, so that the table holds an outage however slow the machine is.
      await eventually(async () => {
        expect(await meter.snmp.get(mib.flowActiveFlows)).toBeLessThanOrEqual(TABLE - BURST - REVIVED);
      }, 120_000);
      const older = Array.from({ length: REVIVED }, () => everyone[traffic.below(first + 1)]);
      const packets = [...everyone.slice(first, first + BURST), ...older].flatMap((end) =>
        Array.from({ length: traffic.between(1, 4) }, () => {
          const options = { payload: traffic.below(200) };
          return traffic.chance(0.7) ? udp(end, bob, options) : udp(bob, end, options);
        }),
      );
      meter.send(packets);
      sent.packets += packets.length;
      for (const packet of packets) sent.octets += frameOf(packet).length;
      await meter.hasCounted(sent.packets);
    }
    await crashes;

    for (const file of files) await reaches(file, sent.packets);
    expect(await Promise.all([manager.stop(), backup.stop()])).toEqual([0, 0]);
    for (const file of files) {
      const { packets, octets, events, flows } = await readBack(file);
      expect({ packets, octets }).toEqual(sent);
      expect(flows.length).toBeGreaterThanOrEqual(FLOWS);
      expect(events.filter((kind) => !['torn', 'unreachable', 'reachable'].includes(kind))).toEqual([]);
    }
    expect(seen.kills).toBeGreaterThanOrEqual(6);
    expect(seen.lost / seen.datagrams).toBeGreaterThan(LOSS / 2);
    await meter.stop();
  },
  60 * FLOWS,
);
