// What becomes of a message before its PDU is looked at.
import { must, section } from './requirement';

export const rfc3412 = [
  ...section('RFC 3412', '4.2.1', {
    'message.malformed': must('A message that cannot be parsed is dropped, and the agent goes on.'),
    'message.unknown-version': must('A message of an unknown version is dropped.'),
  }),
  ...section('RFC 3412', '6.3', {
    'v3.max-size': must("An SNMPv3 response is no larger than the request's msgMaxSize."),
  }),
  ...section('RFC 3412', '7.2', {
    'v3.unknown-security-model': must('An SNMPv3 message of an unknown security model is not served.'),
    'v3.invalid-flags': must('An SNMPv3 message that claims privacy without authentication is not served.'),
  }),
  ...section('RFC 3413', '3.2', {
    'v3.unknown-context': must('An SNMPv3 request for an unknown context is not served.'),
  }),
];
