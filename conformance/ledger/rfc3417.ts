// SNMP over UDP.
import { must, section } from './requirement';

export const rfc3417 = [
  ...section('RFC 3417', '3.2', { 'message.least-size': must('An agent takes messages of up to 484 octets.') }),
  ...section('RFC 3417', '8', { 'message.long-lengths': must('A length may use more octets than it needs.') }),
];
