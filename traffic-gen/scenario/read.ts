import { readJsonFile } from '../../text/json';
import { fileLabel } from '../../text/read';
import { UserError } from '../../text/user-error';
import { Group } from './group';
import { packetsIn, rateOf, type Scenario } from './scenario';
import schema from './scenario.schema.json';

/** The limit for one group holds for their sum too. */
const MAX_CONVERSATIONS = schema.definitions.group.properties.conversations.maximum;
const MAX_SECONDS = schema.properties.seconds.maximum;
const MAX_PACKETS = schema.properties.packets.maximum;

/** Reads a scenario from a file or `-`, and checks all of it, so that nothing fails once output has begun. */
export function readScenario(path: string, { seed, packets }: Pick<Scenario, 'seed' | 'packets'> = {}): Scenario {
  const written = readJsonFile<Scenario>(path, schema);
  const problem = (message: string) => new UserError(`${fileLabel(path)}: ${message}`);
  if (written.packets !== undefined && written.seconds !== undefined) {
    throw problem('give "packets" or "seconds", not both');
  }
  const scenario = { ...written, seed: seed ?? written.seed, packets: packets ?? written.packets };

  const total = packetsIn(scenario);
  if (total !== Infinity && (total > MAX_PACKETS || total / rateOf(scenario) > MAX_SECONDS)) {
    throw problem(`the limits are ${MAX_PACKETS} packets and a year of traffic: change the length or the rate`);
  }
  const conversations = scenario.traffic.reduce((sum, group) => sum + group.conversations, 0);
  if (conversations > MAX_CONVERSATIONS) {
    throw problem(`${conversations} conversations at a time are past the limit of ${MAX_CONVERSATIONS}`);
  }
  scenario.traffic.forEach((settings, i) => new Group(settings, `${fileLabel(path)}: traffic[${i}]`));
  return scenario;
}
