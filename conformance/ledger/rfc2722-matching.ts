// RFC 2722 sections 3.1 and 4 to 4.4: how packets are matched and counted.
import { must, open, type Requirement, section, should } from './requirement';

export const rfc2722Matching: Requirement[] = [
  ...section('RFC 2722', '3.1', {
    'flow.identity': must('A flow is known by the masked values of its attributes and by the masks of its addresses.'),
  }),

  ...section('RFC 2722', '4', {
    'packet.every-one-is-offered': must('Every packet that passes the metering point is put before the rules.'),
  }),

  ...section('RFC 2722', '4.1', {
    'rule-sets.each-sees-every-packet': must('Each packet is matched against every running rule set.'),
    'rule-sets.separate-flows': must('Rule sets share the flow table, but count as if each had a meter of its own.'),
  }),

  ...section('RFC 2722', '4.3', {
    'match-key.any-framing': must(
      "A packet's attributes come from its headers, in whatever framing the meter can read.",
    ),
    'first-attempt.ignore-is-final': must('A packet that is ignored in wire order is not matched again.'),
    'first-attempt.forward': must(
      'After a match in wire order, a current flow with that key counts the packet forward.',
    ),
    'first-attempt.reverse': must('Failing that, a current flow with the reversed key counts it backward.'),
    'first-attempt.creates': must("Failing both, a flow is created in the packet's direction, and counts it forward."),
    'reversed-key.addresses': must(
      'In the reversed key, the source and dest addresses change places, with their masks.',
    ),
    'reversed-key.other-attributes': should(
      "In the reversed key, each end's Class, Kind and Interface change places too, and the flow's own stay.",
    ),
    'second-attempt.reverses': must('After a NoMatch, the packet is matched again with its source and dest exchanged.'),
    'second-attempt.current': must(
      'After a match in reverse, a current flow with that key counts the packet backward.',
    ),
    'second-attempt.creates': must('Failing that, a flow with that key is created, and counts it backward.'),
    'second-attempt.not-counted': must('A packet whose second attempt ends in Ignore or NoMatch is not counted.'),
  }),

  ...section('RFC 2722', '4.4', {
    'match.any-rule-set': must('The opcodes work together as they do alone, in any rule set.'),
    'match.stands-alone': must("A match builds its key from its own pushes, and from no earlier match's."),
    'test.initially-on': must('A match starts at rule 1, with the test indicator set.'),
    'test.mask-and-compare': must('A test ANDs the attribute with the mask, and succeeds if that equals the value.'),
    'test.falls-through': must('When a test fails, the next rule is executed.'),
    'test.in-order': must('Rules are tested one after another, however many of them are alike.'),
    'test.end-is-no-match': must("When the last rule's test fails, the match ends with NoMatch."),
    'opcode.test-flag': must("An action sets the test indicator to its opcode's test flag."),
    'opcode.goto-flag': must('After an opcode with the goto flag, the next rule is the one that the parameter names.'),
    'ignore.ends': must('Ignore ends the match, and the packet is not counted.'),
    'no-match.ends': must('NoMatch ends the match in failure.'),
    'count.saves-rule': must("Count saves its rule's attribute, mask and value, and ends the match in success."),
    'count-pkt.saves-packet': must("CountPkt does the same with the packet's masked value."),
    'goto.jumps': must('Goto and GotoAct go to a rule, and do nothing else.'),
    'gosub.calls': must('Gosub and GosubAct record their own rule number, and go to a rule.'),
    'gosub.stack': must('The recorded numbers form a stack, so subroutines can call subroutines.'),
    'gosub.ending-inside': must('Ignore, NoMatch, Count and CountPkt end the match even inside a subroutine.'),
    'return.adds-parameter': must('Return goes to the number of the latest Gosub plus its own parameter.'),
    'return.clears-indicator': must('Return clears the test indicator.'),
    'return.keeps-queue': must('What a subroutine did to the pattern queue stays done after its Return.'),
    'assign.sets-variable': must('Assign and AssignAct make a meter variable stand for an attribute.'),
    'variable.saved-as-attribute': must('A push of a variable saves the attribute that the variable holds.'),
    'variable.passed-to-subroutine': must('A subroutine sees the variables that its caller assigned.'),
    'variable.after-return': open('Whether Return restores the variables, as it does in RFC 2123.'),
    'variable.unassigned': open('What a variable holds before it is assigned.'),
    'push-rule.saves-rule': must("PushRuleTo and PushRuleToAct save their rule's attribute, mask and value."),
    'push-rule.null-is-queued': should('A push of Null adds an item to the queue, like any other push.'),
    'push-rule.value-outside-mask': open("Whether a rule's value loses the bits outside its mask when it is saved."),
    'push-pkt.saves-packet': must(
      "PushPktTo and PushPktToAct save the attribute, the mask and the packet's masked value.",
    ),
    'pop.deletes-latest': must('PopTo and PopToAct delete the most recent item of the pattern queue.'),
    'key.from-queue': must('A flow key is all zeros, but for what the pattern queue holds.'),
    'key.later-replaces': must(
      'The queue is copied to the key in order, so the later of two pushes of an attribute holds.',
    ),
    'computed.testable': must('A rule can test a Class or Kind that an earlier rule pushed.'),
    'computed.after-pop': open('Whether a test sees a Class or Kind that was popped.'),
    'computed.second-attempt': open('Whether the second attempt sees a Class or Kind that the first pushed.'),
    'type.one-of-a-pair': open('Whether the two ends of a flow share one type, as they do in RFC 2123.'),
  }),

  ...section('RFC 3416', '4.2.1', {
    'rules.cannot-silence-the-agent': must(
      'A request gets its response, also after a packet has met rules to which RFC 2722 gives no meaning.',
    ),
  }),
];
