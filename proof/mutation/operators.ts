// The mechanical changes: Stryker's usual ones, and those on bits, which is where a meter does much of its work.
import ts from 'typescript';

/** When a mutant can first go another way than the source. Cases in which that never happens need not be run. */
export type Trigger =
  | { readonly when: 'reached' }
  | { readonly when: 'truth'; readonly is: boolean }
  | { readonly when: 'equal'; readonly left: ts.Node; readonly right: ts.Node };

export interface Change {
  readonly node: ts.Node;
  readonly code: string;
  readonly trigger: Trigger;
}

const REACHED = { when: 'reached' } as const;

const BOUNDARIES: Record<string, string | undefined> = { '<': '<=', '<=': '<', '>': '>=', '>=': '>' };

const OPPOSITES: Record<string, string | undefined> = {
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
  '===': '!==',
  '!==': '===',
  '&&': '||',
  '||': '&&',
  '??': '&&',
  '+': '-',
  '-': '+',
  '*': '/',
  '/': '*',
  '%': '*',
  '+=': '-=',
  '-=': '+=',
  '&': '|',
  '|': '&',
  '^': '&',
  '|=': '&=',
  '&=': '|=',
  '<<': '>>',
  '>>': '<<',
  '>>>': '<<',
};

const METHODS: Record<string, string | undefined> = {
  min: 'max',
  max: 'min',
  floor: 'ceil',
  ceil: 'floor',
  some: 'every',
  every: 'some',
  find: 'findLast',
  findLast: 'find',
  findIndex: 'findLastIndex',
  findLastIndex: 'findIndex',
};

const ERROR_STATUS = /^(inconsistent|wrong|no(t|Access|Creation)|resource)\w*$/;

function isCondition(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isIfStatement(parent)) return parent.expression === node;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  return (
    ts.isBinaryExpression(parent) &&
    parent.operatorToken !== node &&
    ['&&', '||'].includes(parent.operatorToken.getText())
  );
}

function* binaryChanges(node: ts.BinaryExpression): Generator<Change> {
  const { left, right } = node;
  const operator = node.operatorToken.getText();
  const using = (other: string) => `${left.getText()} ${other} ${right.getText()}`;
  if (BOUNDARIES[operator]) yield { node, code: using(BOUNDARIES[operator]), trigger: { when: 'equal', left, right } };
  if (OPPOSITES[operator]) yield { node, code: using(OPPOSITES[operator]), trigger: REACHED };
}

export function* changesTo(node: ts.Node): Generator<Change> {
  const to = (code: string, where = node): Change => ({ node: where, code, trigger: REACHED });
  if (isCondition(node)) {
    // Within `a && b`, false for either part is false for the whole, which has a mutant of its own.
    const within = ts.isBinaryExpression(node.parent) ? node.parent.operatorToken.getText() : undefined;
    if (within !== '||') yield { node, code: 'true', trigger: { when: 'truth', is: false } };
    if (within !== '&&') yield { node, code: 'false', trigger: { when: 'truth', is: true } };
  }
  if (ts.isBinaryExpression(node)) yield* binaryChanges(node);
  if (ts.isPrefixUnaryExpression(node) && /^[!~]/.test(node.getText())) yield to(node.operand.getText());
  if (node.kind === ts.SyntaxKind.TrueKeyword) yield to('false');
  if (node.kind === ts.SyntaxKind.FalseKeyword) yield to('true');
  if (ts.isStringLiteral(node) && ERROR_STATUS.test(node.text)) yield to(`'genErr'`);
  if (ts.isExpressionStatement(node) && !node.getText().startsWith('super(')) yield to('void 0', node.expression);
  if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
    const { expression: owner, name } = node.expression;
    const other = Object.hasOwn(METHODS, name.text) && METHODS[name.text];
    if (other) yield to(`${owner.getText()}.${other}(${node.arguments.map((one) => one.getText()).join(', ')})`);
  }
}
