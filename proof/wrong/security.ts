// SNMPv3, and who may see and write what.
import { inFile } from '../patch';
import { fault } from './fault';

const engine = inFile('meter/agent/usm/engine.ts');
const model = inFile('meter/agent/usm/model.ts');
const scope = inFile('meter/agent/scope.ts');

/** Runs on a message before it is admitted. It has the `message` and its `security`, and may replace them. */
const admitting = (code: string) =>
  model.wrap(
    'UserModel.admit',
    `(datagram, message, security) => { ${code} return original(datagram, message, security); }`,
  );

export const securityFaults = [
  fault(
    'security/reports-are-not-counted',
    'Reports a counter without raising it',
    'unknown-user discovery unsupported-level short-salt',
    model.replace('++engine.counters[counter]', 'engine.counters[counter]'),
  ),
  fault(
    'security/engine-time-in-ticks',
    'Serves snmpEngineTime in centiseconds',
    'engine-objects',
    inFile('meter/agent/views/engine.ts').replace('() => engine.time', '() => 100 * engine.time + 100'),
  ),
  fault(
    'security/message-id-wraps',
    'Takes the highest msgID for 0',
    'response-matches-request',
    model.wrap(
      'UserModel.respond',
      '(message, ...rest) => original({ ...message, id: message.id % MAX_INTEGER32 }, ...rest)',
    ),
  ),
  fault(
    'security/narrow-window',
    'Has a time window of 15 s',
    'time-window-is-wide',
    engine.replace('TIME_WINDOW = 150', 'TIME_WINDOW = 15'),
  ),
  fault(
    'security/no-window',
    'Checks no time window',
    'stale-message refused-set-changes-nothing',
    engine.wrap('SnmpEngine.isTimely', '() => true'),
  ),
  fault(
    'security/one-salt',
    'Never changes its salt',
    'salts-differ',
    engine.wrap('SnmpEngine.nextSalt', '() => this.salt'),
  ),
  fault(
    'security/max-size-not-heeded',
    "Pays no heed to a manager's msgMaxSize",
    'response-fits-max-size',
    model.replace('Math.min(maxSize, maxMessage)', 'maxMessage'),
  ),
  fault(
    'security/any-engine-id',
    'Serves a message for any engine',
    'unknown-engine',
    engine.wrap('SnmpEngine.isOurs', '(engineId) => engineId.length > 0'),
  ),
  fault(
    'security/digest-not-checked',
    'Checks only the length of a digest',
    'wrong-key changed-message',
    engine.wrap('SnmpEngine.isAuthentic', '(datagram, { digest }, { auth }) => digest.length === DIGEST_LENGTHS[auth]'),
  ),
  fault(
    'security/digest-of-any-length',
    'Compares only as much of a digest as the sender gives',
    'short-digest',
    engine.wrap(
      'SnmpEngine.isAuthentic',
      '(datagram, security, user) => security.digest.length === 0 || original(datagram, security, user)',
    ),
  ),
  fault(
    'security/privacy-implies-trust',
    'Serves a message that is encrypted and not signed',
    'privacy-without-authentication',
    model.remove('|| message.level === Level.Invalid'),
    admitting(`if (message.level === Level.Invalid) {
      const user = this.engine.userNamed(security.user);
      return { user, request: decodeScopedPdu(decrypt(user.privKey, security, message.data)).request };
    }`),
  ),
  fault(
    'security/any-security-model',
    'Takes every security model for USM',
    'unknown-security-model',
    model.remove('message.securityModel !== USM ||'),
  ),
  fault(
    'security/any-context',
    'Serves every context name',
    'unknown-context',
    model.replace('context.length > 0', 'false'),
  ),
  fault(
    'security/views-hide-nothing',
    "Shows a confined manager everyone's rows",
    'view-hides-flows view-hides-rows view-protects-rows',
    scope.wrap('sees', '() => true'),
  ),
].map((one) => ({ ...one, hasUsers: true }));
