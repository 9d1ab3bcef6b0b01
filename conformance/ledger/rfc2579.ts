// RowStatus, by which rule sets, tasks and readers are made and removed.
import { must, section, should, unseen } from './requirement';

export const rfc2579 = section('RFC 2579', '2', {
  'RowStatus.create-and-wait': must('createAndWait makes a row that is notReady or notInService, or is wrongValue.'),
  'RowStatus.create-and-go': must('createAndGo makes an active row, or is inconsistentValue and makes none.'),
  'RowStatus.create-existing': must('Creating a row that exists is inconsistentValue.'),
  'RowStatus.missing-row': must('Setting a row that does not exist to active or notInService is inconsistentValue.'),
  'RowStatus.column-of-missing-row': must('Setting another column of such a row is refused, or makes the whole row.'),
  'RowStatus.not-ready': must('A row is notReady just while it lacks something, and cannot be activated then.'),
  'RowStatus.not-ready-unwritable': must('notReady is never written.'),
  'RowStatus.completed-with-status': must('The Set that activates a notReady row may bring the values that it lacks.'),
  'RowStatus.stays-out-of-service': must('A row that is notInService can be set to notInService again.'),
  'RowStatus.activate': must('A complete row can be set to active, also when it is active already.'),
  'RowStatus.suspend': must(
    'An active row can be set to notInService, unless that is wrongValue or inconsistentValue.',
  ),
  'RowStatus.change-with-status': must(
    'A column that is fixed while active can be set by the Set that activates its row.',
  ),
  'RowStatus.change-with-suspension': should('Such a column can also be set by the Set that suspends its row.'),
  'RowStatus.destroy': must('destroy removes every instance of a row in any state, and succeeds where there is none.'),
  'RowStatus.abandoned-rows': unseen(
    must('A row that is left inactive for abnormally long is removed.'),
    'RFC 2720 does not say how long that is, and the five minutes suggested are longer than a run.',
  ),
});
