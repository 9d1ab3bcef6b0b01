// SNMPv3's user-based security. RFC 2720 only recommends it, so these bind a meter that the target gives users for.
import { must, section } from './requirement';

export const rfc3414 = [
  ...section('RFC 3414', '3.1', {
    'usm.engine-in-responses': must("A response carries the engine's own id, boot count and time."),
    'usm.response-like-request': must("A response is for the request's user, and is protected as the request was."),
  }),
  ...section('RFC 3414', '3.2', {
    'usm.unknown-engine': must('A message for an unknown engine is not served.'),
    'usm.unknown-user': must('A message from an unknown user is counted and reported.'),
    'usm.unsupported-level': must('A message at a level that its user lacks is counted and reported.'),
    'usm.wrong-digest': must('A message with a wrong digest is counted and reported, and not carried out.'),
    'usm.time-window': must(
      'A message is served only in the same boot and within 150 s; else it is counted, and the report is signed.',
    ),
    'usm.decryption-error': must('A message that cannot be decrypted is counted and reported.'),
  }),
  ...section('RFC 3414', '4', {
    'usm.discovery': must('A request without an engine id gets a report that gives it.'),
  }),
  ...section('RFC 3414', '6.3.2', {
    'usm.digest-length': must("A digest of another length than its protocol's is refused."),
  }),
  ...section('RFC 3826', '3.1.2.1', {
    'aes.fresh-vector': must('No initialization vector is used twice with one key.'),
  }),
];
