// Rule sets to which the RFCs give no meaning. A meter may refuse them or do as it likes, but must go on answering.
import { isRefusal, NoAnswerError } from '../../../manager/snmp/errors';
import { udp } from '../../../traffic-gen/builders';
import { alice, bob } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { expectStillAnswering } from '../../fixture/expect';
import type { Fixture } from '../../fixture/fixture';
import { CannotTell } from '../../outcomes';

const count = 'Null & 0 = 0: Count, 0;';

const brokenRuleSets = [
  { slug: 'jump-outside', fault: 'a jump past the last rule', rules: `Null & 0 = 0: Goto, 60000; ${count}` },
  {
    slug: 'return-outside',
    fault: 'a Return past the last rule',
    rules: 'Null & 0 = 0: Gosub, Next; Null & 0 = 0: Return, 60000;',
  },
  { slug: 'return-without-gosub', fault: 'a Return with no Gosub', rules: `Null & 0 = 0: Return, 1; ${count}` },
  { slug: 'pop-from-empty-queue', fault: 'a Pop with nothing pushed', rules: `Null & 0 = 0: PopTo, Next; ${count}` },
  { slug: 'endless-loop', fault: 'an endless loop', rules: 'again: Null & 0 = 0: Goto, again;' },
  { slug: 'endless-recursion', fault: 'endless recursion', rules: 'again: Null & 0 = 0: Gosub, again;' },
  {
    slug: 'endless-pushing',
    fault: 'a loop that pushes without end',
    rules: 'again: SourcePeerAddress & 255.0.0.0 = 198.0.0.0: PushRuleTo, again;',
  },
];

/** What the meter does with a packet under these rules, as a remark. */
async function behaviourUnder(rules: string, { meter, wire }: Fixture): Promise<string> {
  try {
    const { ruleSet } = await meter.run(rules);
    await wire.send(udp(alice, bob));
    return `The meter runs the rule set, and ${(await ruleSet.flows()).length > 0 ? 'counts' : 'gives up'} the packet.`;
  } catch (error) {
    if (isRefusal(error)) return 'The meter refuses the rule set.';
    if (error instanceof NoAnswerError) return 'The meter left a request unanswered.';
    if (error instanceof CannotTell) return 'The meter stops counting packets, in other rule sets too.';
    throw error;
  }
}

export const brokenRuleSetCases = brokenRuleSets.map(({ slug, fault, rules }) =>
  defineCase({
    id: `opcodes/survives-${slug}`,
    title: `The meter goes on answering after ${fault}`,
    level: 'must',
    requirements: ['rules.cannot-silence-the-agent'],
    disturbs: 'meter',
    async run(fixture) {
      fixture.note(await behaviourUnder(rules, fixture));

      await expectStillAnswering(fixture.snmp, `a packet met ${fault}`);
    },
  }),
);
