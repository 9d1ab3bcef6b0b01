import { hostMib } from '../../mib/host-mib';
import { meterMib as mib } from '../../mib/meter-mib';
import { eventually } from '../../testing/cli';
import { readFlowTable, readPackages } from '../flows';
import { listRuleSets } from '../rule-sets';
import { bindingAgent, connect, mockAgent, pduOf, readRequest, unwrap } from './agent.fixture';
import { instance } from './binding';
import { ProtocolError } from './errors';
import { walk } from './walk';
import { wrongMeters } from './wrong-meters.fixture';

const column = mib.flowRuleInfoSize.oid;
const row = (number) => ({ oid: [...column, number], type: 'Integer32', value: 1 });

/** Answers with what `change` makes of a right response, which holds sysUpTime. */
const agentThat = (change: (pdu: Buffer) => Uint8Array) =>
  mockAgent((datagram) => {
    const { pdu, wrap } = unwrap(datagram);
    const bindings = [{ oid: instance(hostMib.sysUpTime), type: 'TimeTicks', value: 0x11223344 }];
    return [wrap(change(Buffer.from(pduOf({ requestId: readRequest(pdu).requestId, bindings }))))];
  });

describe.each(['1', '2c'])('a walk under SNMPv%s', (version) => {
  const walkOf = async (next) => {
    const port = await bindingAgent((name) => row(next(name[column.length] ?? 0)));
    return walk(await connect(port, { version, community: 'public' }), column, 50);
  };

  test('stops when the agent repeats a name', async () => {
    await expect(walkOf((last) => Math.min(last + 1, 7))).rejects.toThrow(ProtocolError);
    await expect(walkOf((last) => Math.min(last + 1, 7))).rejects.toThrow('flowRuleInfoSize.7');
  });

  test('stops when the agent goes backwards', async () => {
    await expect(walkOf((last) => (last % 9) + 1)).rejects.toThrow('flowRuleInfoSize.9');
  });

  test('stops when the table does not', async () => {
    await expect(walkOf((last) => last + 1)).rejects.toThrow('flowRuleInfoSize has over 50 instances');
  });
});

test.each([0n, 2n ** 31n, 2n ** 53n + 1n, 2n ** 63n + 1n, 2n ** 64n - 1n])(
  'the Counter64 %s is exact',
  async (value) => {
    const port = await bindingAgent((name, isNext) => {
      if (isNext && name.length > mib.flowDataToOctets.oid.length) return { oid: name, type: 'endOfMibView' };
      return { oid: instance(mib.flowDataToOctets, [2, 0, 1]), type: 'Counter64', value };
    });
    const client = await connect(port);

    expect(await client.get(mib.flowDataToOctets, [2, 0, 1])).toBe(value);
    expect((await walk(client, mib.flowDataToOctets.oid, 10)).map((binding) => binding.value)).toEqual([value]);
  },
);

test('a negative count is refused, not made large', async () => {
  const client = await connect(await agentThat((pdu) => pdu.fill(0xff, pdu.length - 4, pdu.length - 3)));
  await expect(client.get(hostMib.sysUpTime)).rejects.toThrow(/malformed: sysUpTime.0/);
});

test('an answer about another instance is refused', async () => {
  const client = await connect(await agentThat((pdu) => pdu));
  await expect(client.get(mib.flowMaxFlows)).rejects.toThrow(ProtocolError);
});

test('a wrong type is named', async () => {
  const client = await connect(await wrongMeters['wrong types']());
  await expect(listRuleSets(client)).rejects.toThrow(
    'flowRuleInfoSize.1 has type IpAddress, but the MIB says Integer32',
  );
});

test('rubbish is told from silence', async () => {
  const babbling = await connect(await wrongMeters.rubbish(), undefined, 100);
  await eventually(() => expect(babbling.get(hostMib.sysUpTime)).rejects.toThrow('with no valid SNMP'));

  const silent = await connect(await mockAgent(() => []), undefined, 100);
  await expect(silent.get(hostMib.sysUpTime)).rejects.toThrow('no answer from 127.0.0.1');
});

test('rubbish before the response does not end the request', async () => {
  const port = await mockAgent((datagram) => {
    const { pdu, wrap } = unwrap(datagram);
    const response = wrap(pduOf({ requestId: readRequest(pdu).requestId, bindings: [row(2)] }));
    return [Buffer.from('hello'), response.subarray(0, 20), response];
  });
  expect(await (await connect(port)).get(mib.flowRuleInfoSize, 2)).toBe(1);
});

test('a response with another community is refused, and neither is shown', async () => {
  const port = await mockAgent((datagram) => {
    const { pdu, wrap } = unwrap(Buffer.from(datagram.toString('latin1').replace('hush-one', 'hush-two'), 'latin1'));
    return [wrap(pduOf({ requestId: readRequest(pdu).requestId, bindings: [row(2)] }))];
  });
  const client = await connect(port, { version: '2c', community: 'hush-one' });
  await expect(client.get(mib.flowRuleInfoSize, 2)).rejects.toThrow(/^(?!.*hush).*another community$/);
});

test.each([readFlowTable, readPackages])('flows that never end, or are none, give an error (%#)', async (read) => {
  const port = await bindingAgent((name, isNext) => {
    if (!isNext) return { oid: name, type: 'Integer32', value: 100 };
    const oid = name[name.length - 1] === 0 ? [...name, 1] : name.with(-1, name[name.length - 1] + 1);
    return read === readPackages
      ? { oid, type: 'OctetString', value: Buffer.from('junk') }
      : { oid, type: 'TimeTicks', value: 1 };
  });
  await expect(read(await connect(port), { ruleSet: 2, attributes: ['toPDUs'] })).rejects.toThrow(
    read === readPackages ? /^flowPackageData/ : 'has over 2000 instances',
  );
});
