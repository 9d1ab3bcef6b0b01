// A user's program, which scripts/check-package.js compiles and runs against the installed package.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { runConformance, type Verdict } from 'meterkit';
import type { SuiteOptions } from 'meterkit/jest';
import { connect } from 'meterkit/manager';
import { startMeter } from 'meterkit/meter';
import { captureOf, host, times, udp } from 'meterkit/traffic';

writeFileSync('three.pcap', captureOf(times(3, udp(host('198.18.0.1'), host('198.18.0.2')))));
const meter = await startMeter({ read: ['three.pcap'], rules: ['five-tuple'] });
await meter.drained;
const connection = await connect(meter.address);
for (const flow of await connection.flows(2)) console.log(`${flow.sourcePeerAddress} ${flow.toPDUs}`);
await connection.close();
await meter.stop();

const options: SuiteOptions = { run: ['matching/reply-joins-its-flow'] };
const verdict: Verdict = (await runConformance(options)).cases[0].verdict;
console.log(verdict);

// @ts-expect-error The types are real, and not `any`.
export const wrong: SuiteOptions = { seed: 'one' };

for (const name of ['report', 'target', 'scenario', 'config']) {
  createRequire(import.meta.url)(`meterkit/${name}.schema.json`);
}
