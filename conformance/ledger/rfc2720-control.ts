// RFC 2720 on the control group: rule sets, interfaces, readers, tasks and the meter-wide settings.
import { must, open, section, should, unseen } from './requirement';

const usage = section('RFC 2720', '3.2', {
  'flowDataTable.stateless': must('Reading keeps no state, so any number of readers can read at their own pace.'),
  'flowManagerInfoTable.snapshot': must(
    'Switching to a copy of a rule set leaves the first one with exact, still counts.',
  ),
  'uptime.centiseconds': must("Times are the meter's Uptime, in centiseconds."),
  'uptime.master-manager': unseen(
    open('Only one manager is meant to set the meter-wide variables.'),
    'It binds the operators, not the meter.',
  ),
});

const ruleSets = section('RFC 2720', '4', {
  'flowRuleSetInfoTable.several': must('A meter holds several rule sets, each under its own number.'),
  'flowRuleSetInfoTable.available-not-running': must('An active rule set makes no flows until a task runs it.'),
  'flowRuleSetInfoTable.running-is-fixed': must('Nothing in a running rule set can be changed.'),
  'flowRuleSetInfoTable.stopped-by-any-manager': must('Taking a rule set out of every task stops it, whoever does so.'),
  'flowRuleSetInfoTable.views': should('MIB views confine each manager to its own rows.'),
  'flowRuleInfoSize.allocates': must('Setting the size makes that many rules, and no more.'),
  'flowRuleInfoSize.changed': open('A size may be changed, or be one that no rule set can have.'),
  'flowRuleInfoOwner.kept': must("A rule set's owner is kept as the UTF-8 that was written."),
  'flowRuleInfoOwner.required': unseen(
    must('A manager sets the owner of each rule set that it makes.'),
    'It binds the manager, not the meter.',
  ),
  'flowRuleInfoName.kept': must("A rule set's name is kept, so that a manager can find the rule set by it."),
  'flowRuleInfoTimeStamp.last-change': must('The time stamp tells when the rule set last changed.'),
  'flowRuleInfoStatus.download': must('A rule set is made by createAndWait, then its size and rules, then active.'),
  'flowRuleInfoStatus.inactive-not-used': must('A rule set that is not active is never run.'),
  'flowRuleInfoStatus.active-is-fixed': must('Neither the row nor the rules of an active rule set can be changed.'),
  'flowRuleInfoStatus.not-writable': should('An attempt at such a change is answered with notWritable.'),
  'flowRuleInfoStatus.referenced-stays-active': must('A rule set stays active while any task names it.'),
  'flowRuleInfoStatus.destroy': must('Destroying a rule set destroys its rules and its flows, and nothing else.'),
  'flowRuleInfoRulesReady.gate': should('RulesReady is false while rules are loaded, and true once they may run.'),
  'flowRuleInfoRulesReady.implied': open('Whether activation alone makes a rule set ready, now that it is deprecated.'),
  'flowRuleInfoFlowRecords.count': must("FlowRecords is the number of the rule set's flows, current or idle."),
  'flowRuleTable.holds-rules': must('Each rule keeps the five values that were written to it.'),
});

const interfaces = section('RFC 2720', '4', {
  'flowInterfaceTable.by-if-index': should('Each row is that of an interface in ifTable.'),
  'flowInterfaceSampleRate.one-counts-all': must('At a sample rate of 1 every packet is counted.'),
  'flowInterfaceSampleRate.zero-ignores': must('At a sample rate of 0 the interface is ignored.'),
  'flowInterfaceSampleRate.one-in-n': must('At a sample rate of N, one packet in N is counted.'),
  'flowInterfaceSampleRate.varies': should('Sampling does not take exactly every Nth packet.'),
  'flowInterfaceSampleRate.per-interface': unseen(
    must("One interface's sample rate has no effect on another's packets."),
    'A target gives the kit one interface to send to.',
  ),
  'flowInterfaceSampleRate.default': should('The sample rate starts as 1.'),
  'flowInterfaceSampleRate.negative': open('A negative sample rate has no meaning.'),
  'flowInterfaceLostPackets.only-losses': should('Packets that were counted, ignored or passed over are not lost.'),
  'flowInterfaceLostPackets.no-room': open('A packet for whose flow there is no room may be counted as lost.'),
  'flowInterfaceLostPackets.overload': unseen(
    must('Packets that the meter could not keep up with are counted as lost.'),
    'The kit cannot make a meter fall behind, nor tell its losses from those of the wire.',
  ),
});

const readers = section('RFC 2720', '4', {
  'flowReaderInfoTable.registers': must("A reader's row keeps its rule set, time-out and owner."),
  'flowReaderInfoTable.optional': must('Flows can be read without a row in the reader table.'),
  'flowReaderTimeout.deletes': should('A reader that lets its time-out pass without a collection is deleted.'),
  'flowReaderTimeout.not-sooner': must('A reader has its whole time-out from one collection to the next.'),
  'flowReaderTimeout.zero-never': should('A reader with a time-out of 0 is never deleted.'),
  'flowReaderLastTime.becomes-uptime': must("Writing LastTime sets it to the meter's Uptime, whatever is written."),
  'flowReaderLastTime.frees-since-previous': must(
    'A collection frees only flows that are inactive since PreviousTime.',
  ),
  'flowReaderPreviousTime.old-last-time': must('Writing LastTime moves its old value to PreviousTime.'),
  'flowReaderPreviousTime.starts-at-zero': should('Before any collection, both times are 0.'),
  'flowReaderStatus.active-is-fixed': must('Of an active reader, only LastTime and the time-out can be changed.'),
  'flowReaderStatus.inactive': open('A reader that is not active may or may not hold flows back.'),
  'flowReaderRuleSet.holds-its-flows': must('A reader holds back the flows of its rule set, and of no other.'),
  'flowReaderRuleSet.several': must('One reader may have rows for several rule sets.'),
  'flowReaderRuleSet.missing': open('A reader may name a rule set that is not there yet.'),
});

const tasks = section('RFC 2720', '4', {
  'flowManagerInfoTable.task': must("A task's row keeps its rule sets, high-water mark and owner."),
  'flowManagerInfoTable.independent': must('Each task runs, stops and switches by itself.'),
  'flowManagerInfoTable.stops-without-standby': must(
    'Past its high-water mark, a task with no standby rule set stops.',
  ),
  'flowManagerCurrentRuleSet.runs': must('A task runs its current rule set while RunningStandby is false.'),
  'flowManagerCurrentRuleSet.switches': must('Setting the current rule set stops the old one and starts the new one.'),
  'flowManagerCurrentRuleSet.zero-stops': must('Rule set 0 stops the task from measuring.'),
  'flowManagerStandbyRuleSet.runs': must(
    'A task runs its standby rule set while, and only while, RunningStandby is true.',
  ),
  'flowManagerStandbyRuleSet.default': should('A new task has no standby rule set, and is not running it.'),
  'flowManagerHighWaterMark.switches': must("A task goes to standby when the flow table's use passes its mark."),
  'flowManagerHighWaterMark.disabled': must('A high-water mark of 0 or 100 is never passed.'),
  'flowManagerHighWaterMark.exact': open('The flow at which the mark counts as passed.'),
  'flowManagerCounterWrap.default': should('Counters wrap unless the task asks for scaling.'),
  'flowManagerCounterWrap.at-the-top': unseen(
    must('At the top of its range a counter wraps or is scaled, as the task says.'),
    'It takes 2^64 octets to get there.',
  ),
  'flowManagerTimeStamp.last-change': must('The time stamp tells when its manager last changed the task.'),
  'flowManagerStatus.runs-when-active': must('Only an active task runs a rule set.'),
  'flowManagerStatus.changes-while-active': must("An active task's rule sets, mark and RunningStandby can be changed."),
  'flowManagerRunningStandby.switch-back': must('Setting RunningStandby to false returns to the current rule set.'),
  'flowManagerRunningStandby.until-told': should('A task stays on standby until a manager switches it back.'),
});

const settings = section('RFC 2720', '4', {
  'flowFloodMark.disabled': must('A flood mark of 0 or 100 is never passed.'),
  'flowFloodMark.action': open('What a meter does to save room in flood mode.'),
  'flowFloodMark.default': should('The flood mark starts as 95 per cent.'),
  'flowFloodMode.set-at-mark': must("FloodMode turns true when, and only when, the table's use passes the flood mark."),
  'flowFloodMode.cleared': must('Setting FloodMode to false brings back normal operation.'),
  'flowFloodMode.until-told': should('Flood mode lasts until a manager ends it.'),
  'flowInactivityTimeout.idle-after': must('A flow is idle only when the time-out has passed since its last packet.'),
  'flowInactivityTimeout.kept-until-collected': must(
    'An idle flow stays until all readers of its rule set have collected it.',
  ),
  'flowInactivityTimeout.default': should('The inactivity time-out starts as 600 seconds.'),
  'flowActiveFlows.in-use': must('ActiveFlows is the number of flow records in use.'),
  'flowMaxFlows.limit': must('The flow table never holds more than MaxFlows flows.'),
  'flowMaxFlows.fixed': should('MaxFlows is settled when the meter starts.'),
});

export const rfc2720Control = [...usage, ...ruleSets, ...interfaces, ...readers, ...tasks, ...settings];
