// Coverage on the page: the conformance groups, then every requirement under its source.
import { countStandings, type Coverage, type Standing } from '../coverage';
import type { Verdict } from '../verdicts';
import { bySource, standingNames, tallyStandings } from '../wording';
import { aside, badge, type Content, element, folded, table } from './elements';

const TONES: Record<Standing, Verdict> = {
  broken: 'fail',
  unproven: 'error',
  warned: 'warn',
  met: 'pass',
  recorded: 'info',
  notApplicable: 'skip',
  unseen: 'skip',
};

const standingBadge = (standing: Standing) => badge(TONES[standing], standingNames[standing]);

export function requirements(coverage: Coverage): Content {
  const groups = coverage.groups.map(({ name, mandatory, standing, requirements }) => [
    [element('code', {}, name), aside(mandatory ? 'mandatory' : undefined)],
    standingBadge(standing),
    tallyStandings(requirements),
  ]);
  const sources = bySource(coverage).map(([source, own]) => {
    const rows = own.map(({ id, section, level, text, unseen, standing, cases }) => [
      standingBadge(standing),
      [element('code', {}, id), element('div', {}, text), aside(unseen ?? cases.join(', '))],
      level,
      section,
    ]);
    return folded(
      [element('b', {}, source), element('span', {}, tallyStandings(countStandings(own)))],
      table('cases', ['standing', 'requirement and its cases', 'level', 'section'], rows),
    );
  });
  return [
    groups.length > 0 && table('groups', ['conformance group', 'standing', 'requirements'], groups),
    element('div', { class: 'areas' }, sources),
  ];
}
