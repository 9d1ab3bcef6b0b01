// A failure, warning or error on the page: what was asked, the difference, and the evidence.
import { findRequirement } from '../../ledger/ledger';
import type { EvidenceFile } from '../evidence';
import type { CaseResult } from '../report';
import { citation, counted, signOf } from '../wording';
import { aside, badge, type Content, element, folded, type Html, table } from './elements';

export const troubleAnchor = (id: string) => `trouble/${id}`;

function difference(details: readonly string[]): Content {
  const lines = details.map((line) => element('span', { class: signOf(line) }, line, '\n'));
  return lines.length > 0 && element('pre', {}, lines);
}

function file({ name, octets, text, base64 }: EvidenceFile): Html {
  const size = element('span', { class: 'aside' }, ` ${counted(octets, 'octet')}`);
  if (text !== undefined) return folded([name, size], element('pre', {}, text));
  if (base64 === undefined) return element('div', {}, name, size, aside('Too large for this page: see the folder.'));
  const link = element('a', { download: name, href: `data:application/octet-stream;base64,${base64}` }, name);
  return element('div', {}, link, size);
}

function requirement(id: string): Html {
  const text = findRequirement(id)?.text;
  return element('div', {}, element('b', {}, citation(id)), text && ` ${text}`);
}

export function trouble(result: CaseResult, alike: readonly CaseResult[] = []): Html {
  const { id, title, level, verdict, message, details = [], notes, requirements, evidence, again } = result;
  const leads: Content[][] = [
    ['asked by', requirements.length > 0 && requirements.map(requirement)],
    ['evidence', evidence && [evidence.files.map(file), aside(evidence.folder && `In ${evidence.folder}/`)]],
    ['again', again && element('code', { class: 'command' }, again)],
    ['also', alike.length > 0 && folded(counted(alike.length, 'more case'), alike.map((one) => one.id).join(', '))],
  ];
  return element(
    'article',
    { id: troubleAnchor(id), class: verdict },
    element('h3', {}, badge(verdict), ' ', element('code', {}, id)),
    aside(result.knownFailing ? `${level}, a known failure` : level),
    element('p', {}, element('b', {}, `${title}.`)),
    element('p', { class: 'lines' }, message),
    difference(details),
    notes.map(aside),
    table(
      'facts',
      [],
      leads.filter(([, content]) => content),
    ),
  );
}
