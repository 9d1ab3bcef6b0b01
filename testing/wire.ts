import { spawnSync } from 'node:child_process';

/** What a test needs to make a veth pair in a network namespace, and to meter it. */
export const wireNeeds = [
  'ip',
  'tcpreplay',
  { name: 'network namespaces', met: spawnSync('unshare', ['-Urn', 'true']).status === 0 },
  {
    name: 'the pcap addon',
    met: spawnSync(process.execPath, ['-e', 'require("pcap")'], { cwd: __dirname }).status === 0,
  },
];
