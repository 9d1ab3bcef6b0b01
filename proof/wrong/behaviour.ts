// RFC 2724's attributes.
import { inFile } from '../patch';
import { fault } from './fault';

const parameters = inFile('mib/distribution.ts');
const tallies = inFile('meter/measures/tallies.ts');
const flow = inFile('meter/measures/flow-measures.ts');
const measures = inFile('meter/measures/measures.ts');
const sender = inFile('meter/measures/tcp-sender.ts');

export const behaviourFaults = [
  fault(
    'behaviour/limit-excluded',
    "Puts a value that equals a bucket's limit in the next bucket",
    'linear-buckets logarithmic-buckets',
    tallies.replace('value <= this.limits[middle]', 'value < this.limits[middle]'),
  ),
  fault(
    'behaviour/no-overflow',
    'Counts what is above the upper limit in the last bucket',
    'linear-buckets logarithmic-buckets',
    tallies.replace(
      'this.counters[bucket] += times',
      'this.counters[Math.min(bucket, this.limits.length - 1)] += times',
    ),
  ),
  fault(
    'behaviour/always-linear',
    'Ignores the transform',
    'logarithmic-buckets',
    parameters.replace('const limit = transform === Transform.linear', 'const limit = true'),
  ),
  fault(
    'behaviour/scale-ignored',
    'Ignores the scale factor',
    'scale-factor',
    parameters.replace('limit * 10 ** scale', 'limit'),
  ),
  fault(
    'behaviour/directions-mixed',
    'Adds a packet to the measures of both directions',
    'each-direction largest-packet',
    flow.remove('if (direction !== undefined && direction !== counted.direction) return;'),
  ),
  fault(
    'behaviour/parameters-lost',
    "Reports a distribution without its rule's scale factor",
    'parameters-read-back',
    tallies.replace(
      'encodeDistribution(this.parameters,',
      'encodeDistribution({ ...this.parameters, mask: this.parameters.mask.with(1, 0) },',
    ),
  ),
  fault(
    'behaviour/reset-by-reading',
    'Clears a distribution when it is read',
    'never-reset',
    tallies.wrap('Histogram.read', '() => [original(), this.counters.fill(0)][0]'),
  ),
  fault(
    'behaviour/outlives-its-flow',
    "Leaves a flow's measures to the next flow with its index",
    'new-flow-starts-empty',
    measures.wrap('Measures.removing', '() => {}'),
  ),
  fault(
    'behaviour/one-for-rule-set',
    'Keeps one distribution for all the flows of a rule',
    'only-where-pushed',
    tallies.replace('this.counters = new Float64Array', 'this.counters = parameters.counters ??= new Float64Array'),
  ),
  fault(
    'behaviour/gap-from-any-packet',
    'Takes inter-arrival times from the last packet in either direction',
    'inter-arrival-times',
    flow.replace(
      '(direction === Direction.Forward ? this.lastForward : this.lastReverse)',
      '(this.lastDirection === Direction.Neither ? NaN : this.lastTime)',
    ),
  ),
  fault(
    'behaviour/milliseconds',
    'Gives turn-around times in milliseconds',
    'turn-around-times',
    flow.replace('NaN : time - this.lastTime', 'NaN : (time - this.lastTime) / 1000'),
  ),
  fault(
    'behaviour/rate-in-octets',
    'Gives a bit rate in octets a second',
    'rates',
    flow.replace('8 * counted.octets', 'counted.octets'),
  ),
  fault(
    'behaviour/rate-per-interval',
    "Does not divide an interval's count by its seconds",
    'rates',
    inFile('meter/measures/rate.ts').replace('this.amount / this.seconds', 'this.amount'),
  ),
  fault(
    'behaviour/code-point-with-ecn',
    'Takes the ECN bits for part of the code point',
    'code-point-saved',
    inFile('meter/decode/labels.ts').replace('trafficClassOf(packet) >> 2', 'trafficClassOf(packet)'),
  ),
  fault(
    'behaviour/ipv6-code-point',
    "Looks for IPv6's traffic class where IPv4 has its type of service",
    'code-point-tested',
    inFile('meter/decode/labels.ts').replace('(isIpv4 ? 0 : 4)', '0'),
  ),
  fault(
    'behaviour/sequence-never-wraps',
    'Compares sequence numbers without regard to their wrap',
    'tcp-retransmissions',
    sender.replace('(a - b) | 0', '(a >>> 0) - (b >>> 0)'),
  ),
  fault(
    'behaviour/times-retransmissions',
    'Times a segment that was sent twice',
    'tcp-ack-delay',
    sender.replace('each.sent = NaN', 'continue'),
  ),
  fault(
    'behaviour/stream-for-each-direction',
    "Takes a stream's replies for another stream",
    'streams',
    inFile('meter/measures/streams.ts').replace('source <= dest ? 0 : 1', '0'),
  ),
  fault(
    'behaviour/trace-stops-when-full',
    "Keeps a trace's first rows, in place of its latest",
    'trace-keeps-latest',
    inFile('meter/measures/trace.ts').wrap('Trace.add', '(row) => this.last < MAX_TRACE_ROWS && original(row)'),
  ),
  fault(
    'behaviour/trace-all-forward',
    'Traces every packet as going forward',
    'trace-rows',
    flow.replace('isForward: direction === Direction.Forward', 'isForward: true'),
  ),
  fault(
    'behaviour/alert-at-each-packet',
    'Reports a crossing for every packet above the mark',
    'alert-once',
    inFile('meter/measures/alerts.ts').remove('this.kept[at + Kept.Above] = 1;'),
  ),
];
