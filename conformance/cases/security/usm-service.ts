// What SNMPv3 does for a user whose messages are right.
import { LEAST_MESSAGE } from '../../../manager/snmp/client';
import { Flag, UNKNOWN_ENGINE } from '../../../manager/snmp/usm/message';
import { formatHex } from '../../../mib/address';
import { engineIdentity } from '../../../mib/engine-mib';
import { hostMib } from '../../../mib/host-mib';
import { MAX_INTEGER32 } from '../../../mib/smi';
import { defineCase } from '../../case';
import { encodePdu, PduTag } from '../../fixture/datagrams';
import { expectBetween, expectEqual, expectThat } from '../../fixture/expect';
import { usersAmong } from '../../fixture/principals';
import { Skip } from '../../outcomes';
import { Caller, callerOf } from './caller';

/** Inside the window of 150 s, with room for a slow network. */
const TOLERATED_SECONDS = 120;
const SALTS_SEEN = 8;

export const usmServiceCases = [
  defineCase({
    id: 'security/discovery',
    title: 'A request with no user and no engine id gets a report with the engine id',
    level: 'must',
    scope: 'agent',
    requirements: ['usm.discovery', 'security.snmpv3'],
    async run(fixture) {
      const caller = await callerOf(fixture);
      const pdu = encodePdu({ bindings: [] });
      const discovery = caller.message({ ...UNKNOWN_ENGINE, user: '', flags: Flag.reportable, pdu });

      const { engineId } = await caller.expectReport('a discovery', discovery, 'usmStatsUnknownEngineIDs');

      expectBetween('The length of the engine id', engineId.length, 5, 32);
      expectEqual('The engine id', engineId, caller.sender.engine().engineId);
    },
  }),

  defineCase({
    id: 'security/engine-objects',
    title: "snmpEngineID, snmpEngineBoots and snmpEngineTime are those in the engine's messages",
    level: 'must',
    scope: 'agent',
    requirements: ['usm.engine-in-responses'],
    async run(fixture) {
      const caller = await callerOf(fixture);
      const { snmp } = fixture;
      const engineId = await snmp.find(engineIdentity.snmpEngineID);
      if (!engineId) throw new Skip("snmpEngineID is not in the kit's view");

      const before = await snmp.get(engineIdentity.snmpEngineTime);
      const answer = await caller.expectResponse('a Get', caller.message());
      const after = await snmp.get(engineIdentity.snmpEngineTime);

      expectEqual("The response's engine id", answer.engineId, engineId);
      expectEqual("The response's boot count", answer.boots, await snmp.get(engineIdentity.snmpEngineBoots));
      expectBetween("The response's engine time", answer.time, before - 1, after + 1);
    },
  }),

  defineCase({
    id: 'security/response-matches-request',
    title: "Each user's response has the request's message id, user and level of security",
    level: 'must',
    scope: 'agent',
    requirements: ['usm.response-like-request', 'security.snmpv3'],
    async run(fixture) {
      await callerOf(fixture);
      for (const user of usersAmong(fixture.principals)) {
        const caller = new Caller(await fixture.datagrams.senderFor(user), fixture.datagrams);
        for (const messageId of [1, MAX_INTEGER32]) {
          const answer = await caller.ask(caller.message({ messageId }));

          expectThat(answer && !answer.isReport, `A Get from "${user.user}" got no response.`);
          expectEqual("The response's msgID", answer.messageId, messageId);
          expectEqual("The response's user", answer.user, user.user);
          expectEqual("The response's msgFlags", answer.flags, caller.sender.level);
        }
      }
    },
  }),

  defineCase({
    id: 'security/time-window-is-wide',
    title: "A message two minutes off the engine's time is served",
    level: 'must',
    scope: 'agent',
    requirements: ['usm.time-window'],
    async run(fixture) {
      const caller = await callerOf(fixture);
      const { time } = caller.sender.engine();

      await caller.expectResponse('a message from ahead', caller.message({ time: time + TOLERATED_SECONDS }));
      const behind = Math.max(0, time - TOLERATED_SECONDS);
      await caller.expectResponse('a message from behind', caller.message({ time: behind }));
    },
  }),

  defineCase({
    id: 'security/salts-differ',
    title: 'No two responses are encrypted with the same initialization vector',
    level: 'must',
    scope: 'agent',
    requirements: ['aes.fresh-vector'],
    async run(fixture) {
      const caller = await callerOf(fixture, 'SNMPv3 user with privacy');
      const vectors = new Set<string>();
      // The same request each time, so that an agent which only echoes its salt shows.
      const message = caller.message();

      for (let count = 0; count < SALTS_SEEN; count++) {
        const { boots, time, salt } = await caller.expectResponse('an encrypted Get', message);
        vectors.add(`${boots} ${time} ${formatHex(salt)}`);
      }

      expectEqual(`The number of different vectors in ${SALTS_SEEN} responses`, vectors.size, SALTS_SEEN);
    },
  }),

  defineCase({
    id: 'security/response-fits-max-size',
    title: "A GetBulk's response is cut to the request's msgMaxSize",
    level: 'must',
    scope: 'agent',
    requirements: ['v3.max-size'],
    async run(fixture) {
      const caller = await callerOf(fixture);
      const bindings = [{ oid: hostMib.sysObjectID.oid, type: 'unSpecified' }] as const;
      const pdu = encodePdu({ pdu: PduTag.GetBulk, fields: [0, 100], bindings });

      const answer = await caller.ask(caller.message({ maxSize: LEAST_MESSAGE, pdu }));

      expectThat(answer && !answer.isReport, 'The GetBulk got no response.');
      expectBetween('The size of the response', answer.pdu.octets, 0, LEAST_MESSAGE);
      // Any one variable may be the cause of a genErr, so that proves no fault.
      if (answer.pdu.status === 'genErr') fixture.warn('The GetBulk got genErr, in place of fewer bindings.');
      else expectEqual('The error-status', answer.pdu.status, 'noError');
    },
  }),
];
