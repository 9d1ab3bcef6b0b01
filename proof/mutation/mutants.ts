// Every mutant of the meter's core, and a seeded sample of them.
import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { packageFolder } from '../../conformance/targets/built';
import { sourceOf } from '../patch';
import type { Variant } from '../variant';
import { type Change, changesTo } from './operators';

export interface Mutant extends Variant {
  readonly file: string;
  readonly line: number;
  /** The function, the code and what it becomes. It stays the same while other code changes. */
  readonly name: string;
  readonly change: Change;
}

const FOLDERS = ['meter/match', 'meter/flows', 'meter/control', 'meter/agent/views'];
const FILES = ['meter/packet-processor.ts', 'meter/agent/row-status.ts', 'meter/agent/view.ts'];

/** Tests, and what serves `meterkit count`, the log, other ways to sample, or other MIBs than RFC 2720's. */
const LEFT_OUT =
  /\.(test|fixture)\.ts$|flows\/plain-values|control\/(events|sampling)|views\/(system|engine|alerts|traces)/;

const digest = (text: string) => createHash('sha256').update(text).digest('hex');
const oneLine = (code: string) => code.replace(/\s+/g, ' ');

function holderOf(node: ts.Node): string {
  const isNamed = (one: ts.Node) =>
    ts.isFunctionDeclaration(one) || ts.isClassElement(one) || ts.isMethodDeclaration(one);
  const holder = ts.findAncestor(node, isNamed) ?? ts.findAncestor(node, ts.isVariableDeclaration);
  return (holder as ts.NamedDeclaration | undefined)?.name?.getText() ?? 'start';
}

function* changesIn(node: ts.Node): Generator<Change> {
  if (ts.isTypeNode(node) || ts.isEnumDeclaration(node) || ts.isImportDeclaration(node)) return;
  const children: ts.Node[] = [];
  node.forEachChild((child) => void children.push(child));
  if (!ts.isSourceFile(node)) yield* changesTo(node);
  for (const child of children) yield* changesIn(child);
}

export function mutantsOf(file: string, source = sourceOf(file)): Mutant[] {
  const tree = ts.createSourceFile(file, source, ts.ScriptTarget.Latest, true);
  const seen = new Map<string, number>();
  return [...changesIn(tree)].map((change) => {
    const { node, code } = change;
    const name = `${holderOf(node)}: ${oneLine(node.getText())}  ->  ${oneLine(code)}`;
    seen.set(name, (seen.get(name) ?? 0) + 1);
    const apply = () => `${source.slice(0, node.getStart())}(${code})${source.slice(node.end)}`;
    const line = tree.getLineAndCharacterOfPosition(node.getStart()).line + 1;
    return {
      id: digest(`${file} ${name} ${seen.get(name)}`).slice(0, 8),
      file,
      line,
      name,
      change,
      patches: [{ file, apply }],
    };
  });
}

export function allMutants(): Mutant[] {
  const inFolders = FOLDERS.flatMap((folder) =>
    readdirSync(join(packageFolder, folder)).map((name) => `${folder}/${name}`),
  );
  return [...inFolders, ...FILES]
    .filter((file) => file.endsWith('.ts') && !LEFT_OUT.test(file))
    .flatMap((file) => mutantsOf(file));
}

/** A larger sample holds the smaller ones, and a change to the meter leaves the rest of the sample as it was. */
export function sampleOf(mutants: readonly Mutant[], size: number, seed: number): Mutant[] {
  const ranked = mutants.map((mutant) => ({ mutant, rank: digest(`${seed} ${mutant.id}`) }));
  return ranked
    .sort((a, b) => (a.rank < b.rank ? -1 : 1))
    .slice(0, size)
    .map(({ mutant }) => mutant);
}
