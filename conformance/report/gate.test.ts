import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../testing/cli';
import { planRun } from '../runner/plan';
import { readKnownFailing } from './known-failing';
import { reportOf, resultOf } from './reports.fixture';

const file = join(scratchFolder(), 'known failures.txt');

test.each([
  // verdict, then the exit status: as it is, strict, and listed
  ['pass', 0, 0, 1],
  ['fail', 1, 1, 0],
  ['warn', 0, 1, 0],
  ['info', 0, 0, 0],
  ['skip', 0, 0, 0],
  ['error', 2, 2, 0],
])('the exit status after %s', (verdict, ...expected) => {
  const status = (strict, listed = {}) =>
    reportOf([resultOf('a/one', verdict, listed)], { policy: { strict } }).gate.exitStatus;
  expect([status(false), status(true), status(true, { knownFailing: true })]).toEqual(expected);
});

test('a pattern that matches no case fails the run; one whose cases are merely not chosen does not', () => {
  const { policy } = planRun({ run: ['tasks'], knownFailing: ['recovery/*', 'recovry/*'] });
  expect(reportOf([], { policy }).gate).toMatchObject({
    exitStatus: 1,
    reasons: ['"recovry/*" matches no case: take it off the list of known failures'],
  });
});

describe('a list of known failures', () => {
  const clean = '# Bugs of café\nrecovery/*\ntasks/missing-rule-set  # soon\n';

  test.each([
    ['as it is', clean],
    ['with a BOM', `\ufeff${clean}`],
    ['in UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le')],
    ['in Latin-1', Buffer.from(clean, 'latin1')],
    ['with CRLF and blank lines', clean.replaceAll('\n', '\r\n \t\r\n')],
    ['in capitals', clean.toUpperCase()],
  ])('reads the same %s', (_, content) => {
    writeFileSync(file, content);
    expect(readKnownFailing(file)).toEqual(['recovery/*', 'tasks/missing-rule-set']);
  });

  test('names the place of a slip', () => {
    writeFileSync(file, 'tasks\n  flood, standby\n');
    expect(() => readKnownFailing(file)).toThrow(/failures.txt:2:8: error: this is no case id/);
  });
});
