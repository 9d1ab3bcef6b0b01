// RFC 2724's attributes in the rule languages: a measure's mask and value are its parameters, and are never tested.
import { faultIn, fieldsOf, type Parameters, Transform } from '../../mib/distribution';
import { measureNameOf, measures } from '../../mib/measures';
import { type Rule, Selector } from '../../mib/rule';
import { savesPacketValue, savesRuleValue } from './actions';
import { Mistake } from './problems';
import type { Token } from './scanner';
import { attributeName, Names } from './vocabulary';

export const PARAMETERS_ADVICE =
  'the mask is TRANSFORM.SCALE.LOWER!UPPER and the value BUCKETS.SECONDS.0!0, such as 1.0.25!1500 and 60.0.0!0';

/** `Distributions` is no measure, but like them it is in no packet and no flow's key. */
export function isMeasured(selector: number): boolean {
  return measureNameOf.has(selector) || selector === Selector.distributions;
}

function isDistribution(selector: number): boolean {
  const name = measureNameOf.get(selector);
  return name !== undefined && measures[name].kind === 'distribution';
}

export const pushes = ({ action }: Rule) => savesPacketValue(action) || savesRuleValue(action);

/** What is wrong with pushing the attribute with these parameters, if anything is. */
export function parameterFault(selector: number, parameters: Parameters): string | undefined {
  const fault = isDistribution(selector) ? faultIn(parameters) : undefined;
  return fault && `these parameters build no ${attributeName(selector)} distribution, as ${fault}`;
}

/** Six octets in the notation of RFC 2724 section 3.2. */
export function printParameters([first = 0, second = 0, a = 0, b = 0, c = 0, d = 0]: Uint8Array): string {
  return `${first}.${second}.${256 * a + b}!${256 * c + d}`;
}

/** Such as `60 linear buckets, with limits from 25 to 1500`. It is empty for a measure that takes no parameters. */
export function describeParameters(selector: number, parameters: Parameters): string {
  const { transform, scale, lower, upper, buckets, interval } = fieldsOf(parameters);
  const rate = attributeName(selector).endsWith('Rate') ? [`over intervals of ${interval} s`] : [];
  if (!isDistribution(selector)) return rate.join();
  const fault = faultIn(parameters);
  if (fault) return `not built, as ${fault}`;
  const kind = `${transform === Transform.linear ? 'linear' : 'logarithmic'} ${buckets === 1 ? 'bucket' : 'buckets'}`;
  return [`${buckets} ${kind}`, `with limits from ${lower * 10 ** scale} to ${upper * 10 ** scale}`, ...rate].join(
    ', ',
  );
}

const FIRST_RSVP = 98;

// prettier-ignore
export const rsvpAttributes = new Names([
  'Service', 'Style', 'Rate', 'SlackTerm', 'TokenBucketRate', 'TokenBucketSize', 'PeakDataRate', 'MinPolicedUnit',
  'MaxPolicedUnit',
].map((name, i) => [`QoS${name}`, FIRST_RSVP + i] as const));

export function whyNotRsvp(selector: number): string {
  return `${rsvpAttributes.nameOf(selector)} describes an RSVP reservation, which a passive meter does not know`;
}

export function refuseRsvp(name: Token): void {
  const selector = rsvpAttributes.find(name.key);
  if (selector === undefined) return;
  throw new Mistake(name, whyNotRsvp(selector), `for a meter that has it, write ${selector} in a rule file`);
}
