// One of the target's SNMPv3 users, who sends messages that are right or wrong in one way.
import type { UserCredentials } from '../../../manager/snmp/credentials';
import type { Keys } from '../../../manager/snmp/usm/keys';
import type { Outgoing } from '../../../manager/snmp/usm/message';
import type { EngineCounter } from '../../../mib/engine-mib';
import { type Datagrams, encodePdu } from '../../fixture/datagrams';
import { expectEqual, expectThat } from '../../fixture/expect';
import type { Fixture } from '../../fixture/fixture';
import { usersAmong } from '../../fixture/principals';
import type { UsmAnswer, UsmSender } from '../../fixture/usm';
import { NotApplicable } from '../../outcomes';

function describe(answer: UsmAnswer | undefined): string {
  if (!answer) return 'no answer';
  return answer.isReport ? `a report of ${answer.counter ?? 'an unknown counter'}` : `a response, ${answer.pdu.status}`;
}

export class Caller {
  constructor(
    readonly sender: UsmSender,
    private readonly datagrams: Datagrams,
  ) {}

  /** A Get of sysUpTime, unless the changes give another PDU. */
  message(changes: Partial<Outgoing> = {}, keys?: Keys): Uint8Array {
    return this.sender.seal(encodePdu(), changes, keys);
  }

  async ask(message: Uint8Array): Promise<UsmAnswer | undefined> {
    const answer = await this.datagrams.answerTo(message);
    return answer && this.sender.open(answer);
  }

  /** @param what Here and below, the message in words that follow "The answer to". */
  async expectResponse(what: string, message: Uint8Array): Promise<UsmAnswer> {
    const answer = await this.ask(message);
    expectEqual(`The answer to ${what}`, describe(answer), 'a response, noError');
    return answer as UsmAnswer;
  }

  /** The message goes twice, to see the report's counter rise. */
  async expectReport(what: string, message: Uint8Array, counter: EngineCounter): Promise<UsmAnswer> {
    const reports = [await this.ask(message), await this.ask(message)];
    for (const report of reports) expectEqual(`The answer to ${what}`, describe(report), `a report of ${counter}`);
    const [first, second] = reports as UsmAnswer[];
    const [count] = first.pdu.bindings;
    expectEqual(`The type of ${counter}`, count.type, 'Counter32');
    expectThat(second.pdu.bindings[0].value !== count.value, `${counter} did not count ${what}.`);
    return second;
  }

  /** Silence, a report or an error will do. Returns which it was. */
  async expectNoService(what: string, message: Uint8Array): Promise<string> {
    const answer = await this.ask(message);
    expectThat(!answer || answer.isReport || answer.pdu.status !== 'noError', `The meter carried out ${what}.`);
    return describe(answer);
  }
}

const KINDS = {
  'SNMPv3 user': () => true,
  'SNMPv3 user with privacy': ({ privKey }: UserCredentials) => privKey !== undefined,
  'SNMPv3 user without privacy': ({ privKey }: UserCredentials) => privKey === undefined,
  'SNMPv3 user who may write': () => true,
};

/** RFC 2720 does not require SNMPv3, so without such a user the case does not apply. */
export async function callerOf(fixture: Fixture, kind: keyof typeof KINDS = 'SNMPv3 user'): Promise<Caller> {
  const { principals, datagrams } = fixture;
  const writers = principals.filter(({ access, view }) => access === 'read-write' && !view);
  const user = usersAmong(kind === 'SNMPv3 user who may write' ? writers : principals).find(KINDS[kind]);
  if (!user) throw new NotApplicable(`the target names no ${kind}`);
  return new Caller(await datagrams.senderFor(user), datagrams);
}
