// RFC 2722 on counters, the upkeep of the flow table, and managers. Matching is in rfc2722-matching.ts.
import { must, open, section, should, unseen } from './requirement';

export const rfc2722Control = [
  ...section('RFC 2722', '3.3', {
    'counters.not-cleared': must('Counters roll on: reading or collecting a flow does not clear them.'),
    'counters.once-per-rule-set': must('A packet counts in at most one flow of each running rule set, and once.'),
    'counters.new-record': must('A flow that returns after recovery starts from zero, with a later FirstTime.'),
  }),
  ...section('RFC 2722', '4.2', {
    'flow-state.idle': must('A packet for an idle flow is counted once, in its old record or in a new one.'),
  }),
  ...section('RFC 2722', '4.5', {
    'flow-table.starts-empty': unseen(
      must('A meter starts with no flows.'),
      'Rule set 1 may count a packet before the first request is answered.',
    ),
    'flow-table.order': open('Which record a new flow gets.'),
    'recovery.strategy': open('Whether flows are recovered as soon as they may be, or only when room runs low.'),
    'recovery.happens': must('Idle flows that have been collected are recovered, at the latest when room is needed.'),
    'recovery.only-idle': must('Recovering some flows leaves the others as they were.'),
    'recovery.failed-reader': should('A reader that has timed out holds no flows back.'),
    'recovery.quick-creation': unseen(should('Finding a record for a new flow is quick.'), 'It gives no measure.'),
  }),
  ...section('RFC 2722', '4.6', {
    'standby.seamless': should('Across a switch to standby, each packet counts in one of the two rule sets.'),
  }),
  ...section('RFC 2722', '6.1', {
    'default-rule-set.runs': must('Rule set 1 is built in, and runs when the meter starts.'),
    'default-rule-set.fixed': must('Rule set 1 cannot be changed.'),
    'termination.purge': open('A meter that is out of room may purge flows, collected or not.'),
  }),
  ...section('RFC 2722', '6.2', {
    'reader-control.identification': unseen(
      should('A manager sees to it that the right readers read a meter, often enough.'),
      'It binds the manager, not the meter.',
    ),
  }),
  ...section('RFC 2722', '6.3', {
    'outage.manager': should('A meter goes on measuring when its manager is gone.'),
    'outage.reader': must('What a reader missed while it was down is still in the counters when it returns.'),
    'outage.notifications': unseen(
      should('A meter tells its manager of restarts, and of readers that have failed.'),
      'RFC 2720 defines no notification, and no way to name a receiver.',
    ),
  }),
  ...section('RFC 2722', '6.4', {
    'default-rule-set.by-protocol': should('The default rule set counts packets by protocol type.'),
  }),
];
