// The report as one page, to attach or to link to. It has no script and loads nothing.
import type { Conclusion } from '../coverage';
import type { Report } from '../report';
import { isKnownFailure, isTrouble, type Verdict } from '../verdicts';
import { conclusionsOf, counted, groupBy, profileRows, standardOf, tally } from '../wording';
import { areas } from './areas';
import { aside, type Content, element, table } from './elements';
import { requirements } from './requirements';
import { STYLE } from './style';
import { trouble } from './troubles';

const HEAD = [
  '<meta charset="utf-8">',
  `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
  '<meta name="viewport" content="width=device-width, initial-scale=1">',
  `<style>${STYLE}</style>`,
].join('\n');

const TONES: Record<Conclusion['status'], Verdict> = {
  conformant: 'pass',
  notConformant: 'fail',
  notEstablished: 'warn',
};

function section(heading: string, content: Content): Content {
  return content && element('section', {}, element('h2', {}, heading), content);
}

function header(report: Report): Content {
  const { target, kit, seed, shard, started, seconds, cases, gate } = report;
  const facts = [
    `meterkit ${kit}`,
    `${target.kind} target`,
    `seed ${seed}`,
    shard && `shard ${shard.index}/${shard.count}`,
    `${started.slice(0, 16).replace('T', ' ')} UTC`,
  ];
  const hasPolicy = gate.strict || gate.knownFailing.length > 0;
  const policy = gate.exitStatus === 0 ? 'The run passes.' : `The run fails: ${gate.reasons.join('; ')}.`;
  return element(
    'header',
    {},
    aside(`${standardOf(report.profile)} conformance report`),
    element('h1', {}, target.name),
    aside(facts.filter(Boolean).join(' · ')),
    conclusionsOf(report).map(({ status, statement }) =>
      element('p', { class: `conclusion ${TONES[status]}` }, statement),
    ),
    element(
      'p',
      {},
      `${counted(cases.length, 'case')} in ${seconds.toFixed(1)} s: ${tally(cases)}. `,
      hasPolicy && policy,
    ),
  );
}

/** Worst first. Errors that end alike are told once: a meter that is down would else fill the page. */
function troublesOf({ cases }: Report) {
  const unknown = (verdict: Verdict) => cases.filter((one) => one.verdict === verdict && !one.knownFailing);
  return [
    ...unknown('fail').map((result) => [result]),
    ...groupBy(unknown('error'), ({ message }) => message).values(),
    ...[...unknown('warn'), ...cases.filter(isKnownFailure)].map((result) => [result]),
  ];
}

export function htmlOf(report: Report): string {
  const { cases, target, profile, coverage, shard } = report;
  const troubles = troublesOf(report);
  const toldUnder = new Map(troubles.flatMap((alike) => alike.map(({ id }) => [id, alike[0].id])));
  const body = element(
    'body',
    {},
    header(report),
    section('Verdicts by area', areas(cases, toldUnder)),
    section('What went wrong', cases.some(isTrouble) && troubles.map(([first, ...alike]) => trouble(first, alike))),
    section('What the probe found', table('facts', [], profileRows(profile))),
    section('Requirements', !shard && requirements(coverage)),
  );
  const head = element(
    'head',
    {},
    { html: HEAD },
    element('title', {}, `${target.name}: ${standardOf(profile)} conformance`),
  );
  return `<!doctype html>\n${element('html', { lang: 'en' }, head, body).html}\n`;
}
