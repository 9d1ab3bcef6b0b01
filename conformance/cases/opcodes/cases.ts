import type { Case } from '../../case';

export const opcodeCases: Case[] = [];
