import { assign } from '../../manager/snmp/binding';
import { meterMib as mib } from '../../mib/meter-mib';
import { times, udp } from '../../traffic-gen/builders';
import { alice, bob } from '../../traffic-gen/hosts';
import { Recorder } from './recorder';
import { hideSecrets, secretsOfMeter } from './secrets';

function reading(owner) {
  const binding = assign(mib.flowReaderOwner, 1, owner);
  const response = { status: 'noError', errorIndex: 0, bindings: [binding] };
  return { request: { type: 'Get', names: [binding.oid] }, response, repeated: false };
}

test('a value that holds a secret is hidden whole, however it would be shown', () => {
  const recorder = new Recorder(['s3cret']);
  recorder.exchanged(reading('\x01s3cret'));
  expect(recorder.files()['snmp.txt']).toMatch(/< noError +flowReaderOwner.1 = \(secret\)\n$/);
});

test("communities and SNMPv3's pass phrases are hidden in messages", () => {
  const credentials = { version: '3', user: 'ops', authKey: 'a.b(c)*+é', privKey: 'two words' };
  const secrets = secretsOfMeter({ snmp: { credentials }, readCommunity: 'public' });
  expect(hideSecrets('ops -A a.b(c)*+é -X "two words" -c=public publication', secrets)).toBe(
    'ops -A (secret) -X "(secret)" -c=(secret) publication',
  );
});

test('a long case keeps its start and its end, and says what it left out', () => {
  const recorder = new Recorder([]);
  for (let step = 1; step <= 1500; step++) recorder.exchanged(reading(`step ${step}.`));
  recorder.sent(times(50_001, udp(alice, bob)));
  const text = recorder.files()['snmp.txt'];
  expect(text).toMatch(/step 200\..*\n# 501 steps left out\n.*\n.*step 702\./);
  expect(text).toContain('50001 packets: frames 1 to 50000, and then past the limit');
});
