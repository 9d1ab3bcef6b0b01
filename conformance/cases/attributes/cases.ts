// The value of each attribute: in a rule's test, and in a flow.
import type { Case } from '../../case';
import { addressCases } from './addresses';
import { computedCases } from './computed';
import { ipCases } from './ip';
import { linkCases } from './links';
import { peerTypeCases } from './peer-types';
import { typeCases } from './types';

export const attributeCases: Case[] = [
  ...addressCases,
  ...typeCases,
  ...computedCases,
  ...ipCases,
  ...peerTypeCases,
  ...linkCases,
];
