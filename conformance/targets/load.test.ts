import { loadTarget } from './load';
import { fileOf, snmp, targetFile } from './targets.fixture';

const command = { kind: 'command', command: ['meter', '{port}'], feed: 'stdin' };

test.each([
  [{ ...command, kind: 'vm' }, '"kind" must be one of "command", "container", "remote"'],
  [{ ...command, comand: [] }, '"comand" is not a known key: did you mean "command"?'],
  [{ ...command, command: 'meter -p {port}' }, '"command" must be a list in [ ]'],
  [{ ...command, command: ['meter'] }, '"command" has no {port}'],
  [{ ...command, command: ['meter', '{port}', '{interface}'] }, 'set "feed" to "interface"'],
  [{ ...command, snmp: { version: '2c' } }, 'give "snmp.community", or "snmp.user" for SNMPv3'],
  [{ ...command, snmp: { user: 'kit' } }, 'give "snmp.authKey"'],
  [{ ...command, snmp: { community: { env: 'METERKIT_NOT_SET' } } }, '$METERKIT_NOT_SET, which is not set'],
  [{ ...command, profile: { octets: 'tcp' } }, '"profile.octets" must be one of'],
  [{ kind: 'container' }, 'lacks the key "image"'],
  [{ kind: 'container', image: '-v /:/host' }, "write an image's name"],
  [{ kind: 'remote', address: 'localhost', replayInterface: 'a b' }, '"replayInterface" is not valid'],
  [{ ...command, snmp: undefined }, 'lacks the key "snmp": add it, or "export"'],
  [{ ...command, files: { '../a': [] } }, 'give a plain file name'],
  [{ ...command, export: { idleSeconds: 1 } }, '"snmp" is for a meter that speaks SNMP'],
  [{ ...command, snmp: undefined, export: {} }, 'give "export.flush" or "export.idleSeconds"'],
  [{ kind: 'remote', snmp: undefined, export: { idleSeconds: 1 } }, 'give "export.listen"'],
  [{ kind: 'remote' }, 'lacks the key "address"'],
])('a faulty file is refused with its key and the fix: %j', (settings, message) => {
  expect(() => loadTarget(targetFile(settings))).toThrow(message);
});

test('an unknown name gets the list of built-in targets', () => {
  expect(() => loadTarget('docker')).toThrow(/there is no target "docker": give process, netns, container/);
});

test('a file from Windows reads as a clean one', () => {
  const text = `\ufeff${JSON.stringify({ name: 'mètre', snmp, ...command }, null, 2).replaceAll('\n', '\r\n')}`;
  for (const encoding of ['utf8', 'utf16le'] as const) {
    expect(loadTarget(fileOf(Buffer.from(text, encoding), 'json'))).toMatchObject({ name: 'mètre', kind: 'command' });
  }
});

test('a remote meter is neither disposable nor to be disturbed, unless its file says so', () => {
  const remote = { kind: 'remote', address: 'localhost' };
  expect(loadTarget(targetFile(remote))).toMatchObject({ disposable: false, mayDisturb: false });
  expect(loadTarget(targetFile({ ...remote, mayDisturb: true }))).toMatchObject({
    disposable: false,
    mayDisturb: true,
  });
});
