// What becomes of a message before its PDU is looked at.
import { must, section } from './requirement';

export const rfc3412 = section('RFC 3412', '4.2.1', {
  'message.malformed': must('A message that cannot be parsed is dropped, and the agent goes on.'),
  'message.unknown-version': must('A message of an unknown version is dropped.'),
});
