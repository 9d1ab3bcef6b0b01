// Comparing a meter with the oracle on random rule sets.
import { printRules } from '../../../manager/rules/print';
import { captureOf } from '../../../traffic-gen/capture';
import { frameOf } from '../../../traffic-gen/frame';
import { isIp, type Packet } from '../../../traffic-gen/packet';
import type { Fixture } from '../../fixture/fixture';
import { expectPrediction, predictFor } from '../../fixture/oracle-flows';
import { Mismatch, Skip } from '../../outcomes';
import { runIfRoom } from '../rule-case';
import { type Failure, mismatchOf, shrink } from './shrink';
import { simplerTrials } from './simpler-trials';
import { randomTrial, type Trial } from './trial';

const BASE64_LINE = /.{1,100}/g;

export async function compareRuleSets(fixture: Fixture, trials: number): Promise<void> {
  const attempt = (trial: Trial) => compare(trial, fixture);
  let tooLarge = 0;
  for (let number = 1; number <= trials; number++) {
    const trial = randomTrial(fixture.random, fixture.profile.features.includes('ipv6'));
    try {
      const mismatch = await mismatchOf(attempt(trial));
      if (mismatch) throw explain(number, await shrink({ trial, mismatch }, simplerTrials, attempt));
    } catch (error) {
      if (!(error instanceof Skip) || ++tooLarge > trials / 2) throw error;
    }
  }
  if (tooLarge > 0) fixture.note(`The meter had no room for ${tooLarge} of the ${trials} rule sets.`);
}

async function compare({ rules, packets }: Trial, { meter, wire, profile }: Fixture): Promise<void> {
  wire.sent.length = 0; // a long run would else keep every packet
  const task = await runIfRoom(meter, rules);
  await wire.send(packets);
  const mismatch = await mismatchOf(expectPrediction(task.ruleSet, predictFor(profile, rules, packets)));
  await task.destroy();
  await task.ruleSet.destroy();
  if (mismatch) throw mismatch;
}

function explain(number: number, { trial: { rules, packets }, mismatch }: Failure<Trial>): Mismatch {
  const capture = captureOf(packets).toString('base64');
  return new Mismatch(`The flows of trial ${number} differ from the oracle's. This is the least that still shows it.`, [
    ...mismatch.details,
    '',
    ...packets.map(describe),
    '',
    'To make the two files, paste these lines into a shell:',
    "echo '",
    ...printRules(rules).trimEnd().split('\n'),
    "' > random.rules",
    "echo '",
    ...capture.match(BASE64_LINE)!,
    "' | tr -d ' ' | base64 -d > random.pcap",
  ]);
}

function describe(packet: Packet): string {
  const { network, sourceMac, destMac } = packet;
  if (!isIp(network)) return network.kind;
  const { transport } = network;
  const [from, to] =
    'sourcePort' in transport ? [` port ${transport.sourcePort}`, ` port ${transport.destPort}`] : ['', ''];
  const ends = `${sourceMac} ${network.source}${from} > ${destMac} ${network.dest}${to}`;
  return `${transport.kind} ${ends}, a frame of ${frameOf(packet).length} octets`;
}
