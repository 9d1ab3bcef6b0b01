// RFC 2722 sections 4.1, 4.3 and 4.4: how packets are matched and counted.
import type { Requirement } from './requirement';

export const rfc2722Matching: Requirement[] = [];
