import type { Case } from '../../case';

export const attributeCases: Case[] = [];
