// SNMPv1 beside SNMPv2c, for a meter that speaks both.
import { must, section, should } from './requirement';

export const rfc3584 = [
  ...section('RFC 3584', '4.2.2.1', {
    'v1.counter64-get': must('Under SNMPv1, a Get of a Counter64 is noSuchName.'),
    'v1.counter64-get-next': must('Under SNMPv1, GetNext passes over Counter64 instances.'),
    'v1.counter64-request': should('An SNMPv1 request that holds a Counter64 gets no response.'),
  }),
  ...section('RFC 3584', '4.2.2.2', {
    'v1.exceptions': must("Under SNMPv1, an exception becomes noSuchName, with its binding's index."),
  }),
  ...section('RFC 3584', '4.2.2.3', {
    'v1.same-values': must('Under SNMPv1, all else reads as it does under SNMPv2c.'),
  }),
  ...section('RFC 3584', '4.4', {
    'v1.error-mapping': must("Under SNMPv1, a Set's errors become badValue, noSuchName or genErr."),
  }),
  ...section('RFC 3584', '5.2.1', {
    'community.unknown': should('A message with an unknown community gets no response.'),
  }),
];
