import { timelineOf } from './timeline';

function lateAmong(lengths: number[]) {
  let end = 0;
  const intervals = lengths.map((seconds) => ({ meter: 'lab', start: end, end: (end += 1000 * seconds), seconds }));
  return timelineOf(intervals).steps.flatMap(({ blind, seconds }) => (blind ? seconds : []));
}

test.each([
  ['a missed collection', [300, 300, 600, 300, 300], [600]],
  ['one between short outer intervals', [20, 300, 600, 300, 40], [600]],
  ['two close together', [300, 300, 600, 300, 900, 300, 300], [600, 900]],
  ['short outer intervals', [20, 300, 300, 40], []],
  ['a collector that was started again', [4.24, 5.01, 2.67, 2.38, 4.91], []],
  ['a longer interval that goes on', [60, 60, 60, 60, 60, 60, 300, 300, 300], []],
])('which intervals are late: %s', (_, lengths, late) => expect(lateAmong(lengths)).toEqual(late));
