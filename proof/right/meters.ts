import { right, type RightMeter } from './freedom';

export const rightMeters: readonly RightMeter[] = [
  right('traditional-time-filter', {
    freedom: 'A walk takes every time mark in turn',
    options: { timeFilter: 'traditional' },
    shows: { profile: ({ timeFilter }) => timeFilter === 'traditional' },
  }),
];

export const quickRightMeters = rightMeters;
