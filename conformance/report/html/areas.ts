// The verdicts on the page: a line for each area, which unfolds to its cases.
import type { CaseResult } from '../report';
import { isTrouble, summarise, verdicts } from '../verdicts';
import { byArea, citation, tally } from '../wording';
import { aside, badge, element, folded, type Html, table } from './elements';
import { troubleAnchor } from './troubles';

function bar(results: readonly CaseResult[]): Html {
  const summary = summarise(results);
  const parts = verdicts
    .filter((verdict) => summary[verdict] > 0)
    .map((verdict) => element('span', { class: verdict, style: `flex:${summary[verdict]}` }));
  return element('span', { class: 'bar', 'aria-hidden': 'true' }, parts);
}

/** @param toldUnder For each troubled case, the one under which the page tells of it. */
export function areas(results: readonly CaseResult[], toldUnder: ReadonlyMap<string, string>): Html {
  const row = (result: CaseResult) => {
    const { id, title, level, verdict, message, notes, requirements } = result;
    const name = element('code', {}, id);
    const link = isTrouble(result) && element('a', { href: `#${troubleAnchor(toldUnder.get(id) ?? id)}` }, name);
    const what = [link || name, element('div', {}, title), [message, ...notes].map(aside)];
    return [badge(verdict), what, level, citation(requirements[0])];
  };
  const lines = [...byArea(results)].map(([area, own]) =>
    folded(
      [element('b', {}, area), bar(own), element('span', {}, tally(own))],
      table('cases', ['verdict', 'case', 'level', 'source'], own.map(row)),
    ),
  );
  return element('div', { class: 'areas' }, lines);
}
