// SNMPv3 messages that an agent must not serve. Those that look like a break-in may raise an alarm, and so disturb.
import { assign } from '../../../manager/snmp/binding';
import { Keys } from '../../../manager/snmp/usm/keys';
import { Flag } from '../../../manager/snmp/usm/message';
import { meterMib as mib } from '../../../mib/meter-mib';
import { RowStatus } from '../../../mib/smi';
import { defineCase } from '../../case';
import { encodePdu, PduTag } from '../../fixture/datagrams';
import { expectAbsent, expectBetween, expectEqual } from '../../fixture/expect';
import { NotApplicable } from '../../outcomes';
import { callerOf } from './caller';

/** Outside the window of 150 s, with room for a slow network. */
const STALE_SECONDS = 180;
const WRONG_PHRASE = 'meterkit has no such pass phrase';
const NO_SUCH_NAME = 'meterkit-has-no-such-name';
const UNKNOWN_SECURITY_MODEL = 200;

const creationOf = (ruleSet: number) =>
  encodePdu({ pdu: PduTag.Set, bindings: [assign(mib.flowRuleInfoStatus, ruleSet, RowStatus.createAndWait)] });

export const usmRefusalCases = [
  defineCase({
    id: 'security/unknown-user',
    title: 'An unknown user gets a report of usmStatsUnknownUserNames',
    level: 'must',
    scope: 'agent',
    disturbs: 'others',
    requirements: ['usm.unknown-user'],
    async run(fixture) {
      const caller = await callerOf(fixture);

      await caller.expectReport('an unknown user', caller.message({ user: NO_SUCH_NAME }), 'usmStatsUnknownUserNames');
    },
  }),

  defineCase({
    id: 'security/unknown-engine',
    title: 'A message for another engine is not served',
    level: 'must',
    scope: 'agent',
    disturbs: 'others',
    requirements: ['usm.unknown-engine'],
    async run(fixture) {
      const caller = await callerOf(fixture);
      const message = caller.message({ engineId: Buffer.from(NO_SUCH_NAME) });

      fixture.note(`It got ${await caller.expectNoService('a Get for another engine', message)}.`);
    },
  }),

  defineCase({
    id: 'security/wrong-key',
    title: 'A message signed with the wrong key gets a report of usmStatsWrongDigests',
    level: 'must',
    scope: 'agent',
    disturbs: 'others',
    requirements: ['usm.wrong-digest'],
    async run(fixture) {
      const caller = await callerOf(fixture);
      const { credentials, engine } = caller.sender;
      const keys = new Keys({ ...credentials, authKey: WRONG_PHRASE }, engine().engineId);

      await caller.expectReport('a message with the wrong key', caller.message({}, keys), 'usmStatsWrongDigests');
    },
  }),

  defineCase({
    id: 'security/changed-message',
    title: 'A message that was changed after it was signed gets a report of usmStatsWrongDigests',
    level: 'must',
    scope: 'agent',
    disturbs: 'others',
    requirements: ['usm.wrong-digest'],
    async run(fixture) {
      const caller = await callerOf(fixture);
      const message = caller.message();
      // The last octet of the name, before the NULL. Under AES-CFB too, the rest stays as it was.
      message[message.length - 3] ^= 1;

      await caller.expectReport('a changed message', message, 'usmStatsWrongDigests');
    },
  }),

  defineCase({
    id: 'security/short-digest',
    title: 'A digest that is right as far as it goes, but too short, is not accepted',
    level: 'must',
    scope: 'agent',
    disturbs: 'others',
    requirements: ['usm.digest-length'],
    async run(fixture) {
      const caller = await callerOf(fixture);
      const { credentials, engine, keys } = caller.sender;

      for (const length of [0, 1, keys.digestOctets - 1]) {
        const message = caller.message({}, new Keys(credentials, engine().engineId, length));

        await caller.expectNoService(`a Get whose digest has ${length} of ${keys.digestOctets} octets`, message);
      }
    },
  }),

  defineCase({
    id: 'security/stale-message',
    title: "A message from another time or boot gets a signed report with the engine's own",
    level: 'must',
    scope: 'agent',
    requirements: ['usm.time-window'],
    async run(fixture) {
      const caller = await callerOf(fixture);
      const { boots, time } = caller.sender.engine();
      const moments = [
        ['an earlier boot', { boots: Math.max(0, boots - 1) }],
        ['a later boot', { boots: boots + 1 }],
        [`${STALE_SECONDS} s ahead`, { time: time + STALE_SECONDS }],
        [`${STALE_SECONDS} s behind`, { time: time - STALE_SECONDS }],
      ] as const;

      for (const [when, moment] of moments) {
        const sent = { boots, time, ...moment };
        if (sent.time < 0 || (sent.boots === boots && sent.time === time)) continue;
        const message = caller.message(sent);

        const report = await caller.expectReport(`a message from ${when}`, message, 'usmStatsNotInTimeWindows');

        expectEqual("The report's msgFlags", report.flags, Flag.auth);
        expectEqual("The report's boot count", report.boots, boots);
        expectBetween("The report's engine time", report.time, time - 2, caller.sender.engine().time + 30);
      }
    },
  }),

  defineCase({
    id: 'security/refused-set-changes-nothing',
    title: 'A Set that is stale, or signed with the wrong key, is not carried out',
    level: 'must',
    scope: 'control',
    disturbs: 'others',
    requirements: ['usm.time-window', 'usm.wrong-digest'],
    async run(fixture) {
      const caller = await callerOf(fixture, 'SNMPv3 user who may write');
      const { credentials, engine } = caller.sender;
      const number = await fixture.meter.freeNumber('ruleSet');
      const pdu = creationOf(number);

      await caller.ask(caller.message({ pdu, boots: engine().boots + 1 }));
      await expectAbsent(fixture.snmp, mib.flowRuleInfoStatus, number, 'after a stale Set');

      await caller.ask(caller.message({ pdu }, new Keys({ ...credentials, authKey: WRONG_PHRASE }, engine().engineId)));
      await expectAbsent(fixture.snmp, mib.flowRuleInfoStatus, number, 'after a Set with the wrong key');
    },
  }),

  defineCase({
    id: 'security/unsigned-set',
    title: "A Set that only names a user, at a level below the user's, is refused",
    level: 'should',
    scope: 'control',
    disturbs: 'others',
    requirements: ['security.access-control'],
    async run(fixture) {
      const caller = await callerOf(fixture, 'SNMPv3 user who may write');
      const number = await fixture.meter.freeNumber('ruleSet');
      const message = caller.message({ pdu: creationOf(number), flags: Flag.reportable });

      fixture.note(`It got ${await caller.expectNoService('a Set that was not signed', message)}.`);

      await expectAbsent(fixture.snmp, mib.flowRuleInfoStatus, number, 'after a Set that was not signed');
    },
  }),

  defineCase({
    id: 'security/unsupported-level',
    title: 'An encrypted message from a user without privacy gets a report of usmStatsUnsupportedSecLevels',
    level: 'must',
    scope: 'agent',
    disturbs: 'others',
    requirements: ['usm.unsupported-level'],
    async run(fixture) {
      const caller = await callerOf(fixture, 'SNMPv3 user without privacy');
      const { credentials, engine } = caller.sender;
      const keys = new Keys({ ...credentials, privKey: WRONG_PHRASE }, engine().engineId);
      const message = caller.message({ flags: Flag.reportable | Flag.auth | Flag.priv }, keys);

      // So would an agent act whose user has a privacy key that the target file leaves out.
      const answer = await caller.ask(message);
      if (!answer || answer.counter === 'usmStatsDecryptionErrors') {
        throw new NotApplicable(`"${credentials.user}" seems to have privacy after all`);
      }

      await caller.expectReport('an encrypted message', message, 'usmStatsUnsupportedSecLevels');
    },
  }),

  defineCase({
    id: 'security/short-salt',
    title: 'A message whose salt is not 8 octets gets a report of usmStatsDecryptionErrors',
    level: 'must',
    scope: 'agent',
    disturbs: 'others',
    requirements: ['usm.decryption-error'],
    async run(fixture) {
      const caller = await callerOf(fixture, 'SNMPv3 user with privacy');
      const message = caller.message({ salt: new Uint8Array(7) });

      await caller.expectReport('a salt of 7 octets', message, 'usmStatsDecryptionErrors');
    },
  }),

  defineCase({
    id: 'security/privacy-without-authentication',
    title: 'A message that is encrypted but not signed is not served',
    level: 'must',
    scope: 'agent',
    disturbs: 'others',
    requirements: ['v3.invalid-flags'],
    async run(fixture) {
      const caller = await callerOf(fixture, 'SNMPv3 user with privacy');
      const message = caller.message({ flags: Flag.reportable | Flag.priv });

      await caller.expectNoService('a Get that was encrypted but not signed', message);
    },
  }),

  defineCase({
    id: 'security/unknown-security-model',
    title: 'A message of an unknown security model is not served',
    level: 'must',
    scope: 'agent',
    requirements: ['v3.unknown-security-model'],
    async run(fixture) {
      const caller = await callerOf(fixture);
      const message = caller.message({ securityModel: UNKNOWN_SECURITY_MODEL });

      await caller.expectNoService(`a Get of security model ${UNKNOWN_SECURITY_MODEL}`, message);
    },
  }),

  defineCase({
    id: 'security/unknown-context',
    title: 'A request for an unknown context is not served',
    level: 'must',
    scope: 'agent',
    requirements: ['v3.unknown-context'],
    async run(fixture) {
      const caller = await callerOf(fixture);
      const message = caller.message({ context: NO_SUCH_NAME });

      fixture.note(`It got ${await caller.expectNoService('a Get in an unknown context', message)}.`);
    },
  }),
];
