// TimeFilter, by which the flow tables are indexed.
import { must, section, unseen } from './requirement';

export const rfc4502 = section('RFC 4502', '6', {
  'TimeFilter.up-to-last-change': must(
    'A row is there for every time mark up to and including that of its last change.',
  ),
  'TimeFilter.not-after': must('A row is not there for any later time mark.'),
  'TimeFilter.any-change': must('A change to any column of a row brings its time mark forward.'),
  'TimeFilter.no-history': must('Under any time mark, a row has its present values.'),
  'TimeFilter.walk': must('After the last row under a time mark, a walk takes the next mark or passes over all marks.'),
  'TimeFilter.deleted': must('A row that is deleted is gone under every time mark.'),
  'TimeFilter.empty-at-zero': unseen(must('The table is empty while the Uptime is 0.'), 'That lasts a centisecond.'),
  'TimeFilter.wrap': unseen(must('The table is purged when the Uptime wraps.'), 'That happens after 497 days.'),
});
