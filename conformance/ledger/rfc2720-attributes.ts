// RFC 2720 on what the flow table's attributes, counters and times hold, and on what a rule's columns mean.
import type { Requirement } from './requirement';

export const rfc2720Attributes: Requirement[] = [];
