import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { meterkit, scratchFolder } from '../testing/cli';
import { root } from '../testing/needs';

const folder = scratchFolder();
const scenarios = join(root, 'examples', 'scenarios');
const small = { packets: 20, traffic: [{ conversations: 2 }] };
const generate = (scenario, ...args) => meterkit(['generate', '-', ...args], { input: JSON.stringify(scenario) });

test.each(readdirSync(scenarios))('the example %s gives one capture in a file and in a pipe', async (name) => {
  const file = join(folder, `${name}.pcapng`);
  const args = ['generate', join(scenarios, name), '--packets', '500', '-o'];
  expect(await meterkit([...args, file])).toMatchObject({ status: 0, stdout: '', stderr: '' });
  const { octets } = await meterkit([...args, '-', '--no-pace', '--format', 'pcapng']);
  expect(octets.readUInt32LE(0)).toBe(0x0a0d0d0a);
  expect(octets.equals(readFileSync(file))).toBe(true);
});

test('standard output is paced, and stamped with the time of day', async () => {
  const { octets } = await generate(small, '-o', '-');
  expect(Math.abs(octets.readUInt32LE(24) - Date.now() / 1000)).toBeLessThan(60);
});

test('--seed overrides the scenario', async () => {
  const capture = async (seed, ...args) => (await generate({ ...small, seed }, '-o', '-', '--no-pace', ...args)).octets;
  expect(await capture(1, '--seed', '2')).toEqual(await capture(2));
});

const withGroup = (settings) => ({ ...small, traffic: [{ conversations: 1, ...settings }] });

test.each([
  [withGroup({ port: [80] }), /did you mean "ports"/],
  [withGroup({ clients: ['198.18.0/24'] }), /traffic\[0\]\.clients: "198\.18\.0\/24" is not a network/],
  [withGroup({ servers: ['198.19.0.1/24'] }), /bits set beyond its prefix/],
  [withGroup({ clients: ['198.18.0.0/24'], ipv6Share: 0.1 }), /clients has no IPv6 network/],
  [{ ...small, seconds: 1 }, /not both/],
  [{ traffic: small.traffic }, /no end/],
  [{ ...small, packets: 1e9, packetsPerSecond: 1 }, /a year of traffic/],
  [{ ...small, traffic: [{ conversations: 4e6 }, { conversations: 4e6 }] }, /past the limit/],
])('a bad scenario is refused before the output is touched (%#)', async (scenario, message) => {
  const file = join(folder, 'kept.pcap');
  writeFileSync(file, 'kept');
  expect(await generate(scenario, '-o', file)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(readFileSync(file, 'utf8')).toBe('kept');
});

test('the scenario is not overwritten', async () => {
  const file = join(folder, 'scenario.json');
  writeFileSync(file, JSON.stringify(small));
  expect((await meterkit(['generate', file, '-o', file])).stderr).toMatch(/the scenario itself/);
  expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual(small);
});

test('an output that cannot be written is named, with the cause', async () => {
  const { status, stderr } = await generate(small, '-o', join(folder, 'missing', 'out.pcap'));
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^meterkit: cannot write .*out\.pcap: no such file/)]);
});
