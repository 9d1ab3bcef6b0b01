import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, meterkit, scratchFolder, spawnMeter } from '../testing/cli';
import { describeWith } from '../testing/needs';
import { udp } from '../traffic-gen/builders';
import { captureOf } from '../traffic-gen/capture';
import { alice, bob } from '../traffic-gen/hosts';

const folder = scratchFolder();

/** What the kernel says of each thread: they have their identities apart. */
function identities(pid) {
  const statuses = readdirSync(`/proc/${pid}/task`).map((id) => readFileSync(`/proc/${pid}/task/${id}/status`, 'utf8'));
  const lines = (status) => status.match(/^(Uid|Gid|Groups|CapPrm):.*/gm).map((line) => line.split(/\s+/).join(' '));
  return [...new Set(statuses.map((status) => lines(status).join('')))];
}

const only = (id) => [`Uid: ${id} ${id} ${id} ${id}Gid: ${id} ${id} ${id} ${id}Groups: CapPrm: 0000000000000000`];

describeWith(
  [{ name: 'root on Linux', met: process.platform === 'linux' && process.getuid() === 0 }],
  'as root',
  () => {
    test('the meter is nobody before it says that it listens, and still reads what only root could open', async () => {
      const capture = join(folder, 'private.pcap');
      writeFileSync(capture, captureOf([udp(alice, bob)]), { mode: 0o600 });
      const meter = await spawnMeter(['--read', capture]);
      expect(identities(meter.child.pid)).toEqual(only(65534));
      await eventually(() => expect(meter.stderr()).toContain('has ended after 1 packet'));
      await meter.stop();
    });

    test.each([
      ['daemon', 1],
      ['54321', 54321],
    ])('--run-as %s', async (user, id) => {
      const meter = await spawnMeter(['--run-as', user]);
      expect(identities(meter.child.pid)).toEqual(only(id));
      await meter.stop();
    });

    test('an unknown user stops the meter, and does not leave it root', async () => {
      expect(await meterkit(['meter', '--listen', '127.0.0.1:0', '--run-as', 'no-such-user'])).toMatchObject({
        status: 2,
        stdout: '',
        stderr: expect.stringContaining('cannot run as user no-such-user'),
      });
    });
  },
);
