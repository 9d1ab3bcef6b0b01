import type { Case } from '../../case';

export const matchingCases: Case[] = [];
