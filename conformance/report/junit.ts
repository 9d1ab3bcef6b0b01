// The report as JUnit XML: a suite for each area. It shows a failure just where the run fails.
import { markup } from '../../text/escape';
import { effectOf, mendedReason, unmatchedReason } from './gate';
import type { CaseResult, Report } from './report';
import { isKnownFailure, isTrouble } from './verdicts';
import { byArea, conclusionsOf, headlineOf, indented, profileRows, troubleLines } from './wording';

interface Test {
  readonly name: string;
  readonly seconds: number;
  readonly ending?: { readonly tag: 'failure' | 'error' | 'skipped'; readonly message: string; readonly text?: string };
  readonly output?: string;
}

type Attributes = Record<string, string | number>;

/** The content is text, or else lines of XML. */
function element(tag: string, attributes: Attributes, content: string | readonly string[] = []): string[] {
  const pairs = Object.entries(attributes).map(([name, value]) => ` ${name}="${oneLine(String(value))}"`);
  const start = `<${tag}${pairs.join('')}`;
  if (content.length === 0) return [`${start}/>`];
  if (typeof content === 'string') return [`${start}>${markup(content)}</${tag}>`];
  return [`${start}>`, ...content.map((line) => `  ${line}`), `</${tag}>`];
}

/** A parser would turn a line break in an attribute into a space. */
function oneLine(text: string): string {
  return markup(text).replaceAll('\n', '&#10;');
}

function testOf(result: CaseResult, strict: boolean): Test {
  const { id, title, verdict, message = '', notes } = result;
  const test = { name: id, seconds: result.milliseconds / 1000 };
  const remarks = [`${title}.`, ...(verdict === 'info' && message ? [message] : []), ...notes];
  const text = (
    isTrouble(result) ? [headlineOf(result), ...troubleLines(result)] : [headlineOf(result), ...indented(remarks)]
  ).join('\n');
  const effect = effectOf(result, strict);
  if (effect === 'mended') return { ...test, ending: { tag: 'failure', message: mendedReason(id) } };
  if (effect) return { ...test, ending: { tag: effect === 'error' ? 'error' : 'failure', message, text } };
  if (verdict === 'skip') return { ...test, ending: { tag: 'skipped', message } };
  if (!isKnownFailure(result)) return { ...test, output: text };
  return { ...test, ending: { tag: 'skipped', message: `known failure: ${message}` }, output: text };
}

function totals(tests: readonly Test[]): Attributes {
  const count = (tag: string) => tests.filter(({ ending }) => ending?.tag === tag).length;
  return { tests: tests.length, failures: count('failure'), errors: count('error'), skipped: count('skipped') };
}

function testElement(area: string, { name, seconds, ending, output }: Test): string[] {
  return element('testcase', { classname: area, name, time: seconds.toFixed(3) }, [
    ...(ending ? element(ending.tag, { message: ending.message }, ending.text) : []),
    ...(output ? element('system-out', {}, output) : []),
  ]);
}

function propertiesOf(report: Report): string[] {
  const rows = [
    ['meterkit', report.kit],
    ['target', report.target.name],
    ['seed', String(report.seed)],
    ...conclusionsOf(report).map(({ statement }) => ['conclusion', statement]),
    ...profileRows(report.profile),
  ];
  const properties = rows.flatMap(([name, value]) => element('property', { name, value }));
  return element('properties', {}, properties);
}

export function junitOf(report: Report): string {
  const { cases, gate, started, seconds, target } = report;
  const suites = [...byArea(cases)].map(([area, results]) => ({
    area,
    tests: results.map((result) => testOf(result, gate.strict)),
  }));
  const unmatched = gate.unmatched.map((name): Test => ({
    name,
    seconds: 0,
    ending: { tag: 'failure', message: unmatchedReason(name) },
  }));
  if (unmatched.length > 0) suites.push({ area: 'known-failing', tests: unmatched });

  const body = suites.flatMap(({ area, tests }, position) => {
    const time = tests.reduce((sum, test) => sum + test.seconds, 0).toFixed(3);
    // JUnit's schema takes a time without a zone or a fraction, and properties only within a suite.
    const attributes = { name: area, ...totals(tests), time, timestamp: started.slice(0, 19) };
    const properties = position === 0 ? propertiesOf(report) : [];
    return element('testsuite', attributes, [...properties, ...tests.flatMap((test) => testElement(area, test))]);
  });
  const all = totals(suites.flatMap(({ tests }) => tests));
  const root = element('testsuites', { name: `meterkit: ${target.name}`, ...all, time: seconds.toFixed(3) }, body);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root.join('\n')}\n`;
}
