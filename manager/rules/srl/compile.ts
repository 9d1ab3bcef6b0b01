// SRL, the Simple Ruleset Language of RFC 2723, compiled to rules.
import { Action } from '../../../mib/enumerations';
import type { Source } from '../../../text/source';
import { Cursor } from '../cursor';
import { Headings } from '../headings';
import { tokensWithIncludes } from '../includes';
import { Problems } from '../problems';
import type { Reading } from '../rule-file';
import { tokensWithDefines } from './defines';
import { Graph } from './graph';
import { SrlParser } from './parse';
import { Statements } from './statements';

export function readSrl(source: Source): Reading {
  const problems = new Problems();
  const cursor = new Cursor(tokensWithDefines(tokensWithIncludes(source, problems), problems));
  const headings = new Headings(cursor, problems);
  const graph = new Graph();
  let compiled: ReturnType<Graph['layOut']> = { rules: [], places: [] };

  const diagnostics = problems.collect(() => {
    if (cursor.atEnd && !problems.hasErrors) {
      problems.error({ source, offset: 0, length: 1 }, 'the program has no statements', 'add some');
    }
    const program = new SrlParser(cursor, problems).program(headings);
    // A program that runs off its end has not matched, like a rule set that does.
    const end = graph.end(Action.noMatch, cursor.previous);
    compiled = graph.layOut(new Statements(program, graph, problems, headings.setNumber).compile(end));
  });
  return { file: headings.fileOf(source, compiled.rules), places: compiled.places, diagnostics };
}
