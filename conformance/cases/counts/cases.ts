import type { Case } from '../../case';

export const countCases: Case[] = [];
