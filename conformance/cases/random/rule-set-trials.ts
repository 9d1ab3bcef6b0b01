// Comparing a meter with the oracle on random rule sets.
import { readPackages } from '../../../manager/flows';
import { printRules } from '../../../manager/rules/print';
import { captureOf } from '../../../traffic-gen/capture';
import { frameOf } from '../../../traffic-gen/frame';
import { isIp, type Packet } from '../../../traffic-gen/packet';
import type { Fixture } from '../../fixture/fixture';
import type { RuleSet } from '../../fixture/handles';
import { expectPrediction, predictFor } from '../../fixture/oracle-flows';
import type { Prediction } from '../../oracle/oracle';
import { Mismatch, mismatchOf, Skip } from '../../outcomes';
import { type Failure, shrink } from './shrink';
import { simplerTrials } from './simpler-trials';
import { randomTrial, type Trial } from './trial';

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
  const task = await meter.run(rules);
  await wire.send(packets);
  const mismatch = await mismatchOf(judge(task.ruleSet, predictFor(profile, rules, packets)));
  await task.destroy();
  await task.ruleSet.destroy();
  if (mismatch) throw mismatch;
}

/** Packages are several times quicker to read. They have cases of their own, so only the flow table can fail a trial. */
function judge(ruleSet: RuleSet, prediction: Prediction): Promise<void> {
  return expectPrediction(ruleSet, prediction, { through: readPackages }).catch(() =>
    expectPrediction(ruleSet, prediction),
  );
}

function explain(number: number, { trial: { rules, packets }, mismatch }: Failure<Trial>): Mismatch {
  const ruleFile = printRules(rules);
  return new Mismatch(
    `The flows of trial ${number} differ from the oracle's. This is the least that still shows it.`,
    [...ruleFile.trimEnd().split('\n'), '', ...packets.map(describe), '', ...mismatch.details],
    { 'shrunk.rules': ruleFile, 'shrunk.pcap': captureOf(packets) },
  );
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
