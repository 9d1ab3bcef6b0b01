import { suite } from '../cases/suite';
import { ConsoleReport } from './console';
import { hostileReport, reportOf, resultOf, SPELLED_OUT } from './reports.fixture';
import { Terminal } from './terminal';

function shown(report, { isTTY = false, env = {}, verbose = false } = {}) {
  let text = '';
  const view = new ConsoleReport(new Terminal({ isTTY, columns: 40, write: (part) => (text += part) }, env), verbose);
  view.profile(report.target.name, report.profile);
  report.cases.forEach((result, i) => {
    view.progress(report.cases.length, report.cases.slice(0, i), [result.id]);
    view.result(result);
  });
  view.end(report);
  return text;
}

test.each([false, true])("a meter's text cannot steer the terminal (verbose: %s)", (verbose) => {
  const text = shown(hostileReport(), { verbose });
  expect(text).toContain(SPELLED_OUT);
  expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
});

test.each([
  ['a log', false, {}, { colour: false, progress: false }],
  ['a terminal', true, {}, { colour: true, progress: true }],
  ['NO_COLOR', true, { NO_COLOR: '1', FORCE_COLOR: '1' }, { colour: false, progress: true }],
  ['FORCE_COLOR in a log', false, { FORCE_COLOR: '1' }, { colour: true, progress: false }],
  ['a terminal in CI', true, { CI: 'true' }, { colour: true, progress: false }],
  ['a dumb terminal', true, { TERM: 'dumb' }, { colour: false, progress: false }],
])('colour and progress: %s', (_, isTTY, env, expected) => {
  const text = shown(reportOf([resultOf('a/one', 'pass'), resultOf('a/two', 'pass')]), { isTTY, env });
  expect({ colour: text.includes('\x1b[32m'), progress: text.includes('] 1/2  a/two') }).toEqual(expected);
});

test('errors that end alike are told once', () => {
  const text = shown(reportOf(['a/one', 'a/two', 'a/three'].map((id) => resultOf(id, 'error'))));
  expect(text.match(/^ERROR/gm)).toHaveLength(1);
  expect(text).toContain('The same for 2 more cases.');
});

test("a whole run shows coverage, and a user's case has no say in the closing statement", () => {
  const passes = suite.map(({ id, level, requirements }) => resultOf(id, 'pass', { level, requirements }));
  const report = reportOf([...passes, resultOf('site/ours', 'fail')]);
  expect(shown(report)).toMatch(/flowDataTableGroup +mandatory +\d+ met/);
  expect(shown(report)).toMatch(/^Conformant to flowMIBCompliance/m);
  expect(report.gate.exitStatus).toBe(1);
});

test('a known failure lets the run pass, but the meter is still not conformant', () => {
  const { id } = suite.find(({ level }) => level === 'must');
  const report = reportOf([resultOf(id, 'fail', { knownFailing: true })], { policy: { knownFailing: [id] } });
  expect(shown(report)).toMatch(/1 fail \(1 known\)\nNot conformant/);
  expect(report.gate.exitStatus).toBe(0);
});
