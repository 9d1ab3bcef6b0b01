// A flow's counters and times.
import type { Case } from '../../case';
import { largeCountCases } from './large-counts';
import { octetCases } from './octets';
import { packetCases } from './packets';
import { timeCases } from './times';

export const countCases: Case[] = [...packetCases, ...octetCases, ...largeCountCases, ...timeCases];
