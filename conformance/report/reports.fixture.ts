import { assumedProfile } from '../probe/profile';
import { LENIENT } from './gate';
import { buildReport } from './report';

/** What a meter might put in any string. */
export const HOSTILE = `</pre><script>alert(1)</script><img src=x>"'&]]>\x1b[2J\x9b\x00\u202e`;
/** The same, as a reader of a report should see it. */
export const SPELLED_OUT = String.raw`</pre><script>alert(1)</script><img src=x>"'&]]>\x1b[2J\x9b\x00\u202e`;

export function resultOf(id, verdict, rest = {}) {
  const heading = { id, title: 'A title', level: 'must', requirements: [] };
  return { ...heading, verdict, notes: [], milliseconds: 5, ...(verdict !== 'pass' && { message: 'Why.' }), ...rest };
}

export function reportOf(results, { policy = {}, ...rest } = {}) {
  const run = { target: { name: 'acme', kind: 'command' }, seed: 7, started: '2020-01-01T00:00:00.000Z', seconds: 1 };
  return buildReport({ ...run, profile: assumedProfile(), results, policy: { ...LENIENT, ...policy }, ...rest });
}

export function hostileReport() {
  const files = [
    { name: HOSTILE, octets: 1, text: HOSTILE },
    { name: 'traffic.pcap', octets: 3, base64: 'AQID' },
  ];
  const said = { message: HOSTILE, details: [`+ ${HOSTILE}`], notes: [HOSTILE] };
  const results = [
    resultOf('a/fails', 'fail', { ...said, again: HOSTILE, evidence: { folder: HOSTILE, files } }),
    ...['pass', 'warn', 'info', 'skip', 'error'].map((verdict) => resultOf(`b/${verdict}`, verdict, said)),
    resultOf('b/known', 'fail', { ...said, knownFailing: true }),
  ];
  const profile = { ...assumedProfile(), description: HOSTILE, doubts: [HOSTILE] };
  return reportOf(results, { profile, target: { name: HOSTILE, kind: 'remote' } });
}
