// Parses the test part of an IF statement (RFC 2723 sections 3.1.1 to 3.1.5).
import type { Cursor } from '../cursor';
import { Refusal } from '../problems';
import type { Expression, WrittenMask, WrittenOperand } from './syntax';

/** Of statements, and of parentheses. */
const MAX_NESTING = 64;

export function checkNesting(cursor: Cursor, depth: number): void {
  if (depth > MAX_NESTING) {
    throw new Refusal(cursor.peek(), `this is nested deeper than the limit of ${MAX_NESTING}`, 'nest less');
  }
}

export function parseExpression(cursor: Cursor, depth = 0): Expression {
  checkNesting(cursor, depth);
  const term = () =>
    joined(
      'and',
      separated(cursor, '&&', () => factor(cursor, depth)),
    );
  return joined('or', separated(cursor, '||', term));
}

export function separated<T>(cursor: Cursor, separator: string, item: () => T): T[] {
  const items = [item()];
  while (cursor.accept(separator)) items.push(item());
  return items;
}

function joined(kind: 'and' | 'or', parts: Expression[]): Expression {
  return parts.length === 1 ? parts[0] : { kind, parts };
}

function factor(cursor: Cursor, depth: number): Expression {
  if (cursor.accept('(')) {
    const inner = parseExpression(cursor, depth + 1);
    cursor.expect(')');
    return inner;
  }
  const subject = cursor.word('an attribute', 'write a test, such as SourcePeerType == 1');
  cursor.expect('==', cursor.sees('=') ? 'write "=="' : 'SRL tests only with ==; for the opposite, use ELSE');
  return { kind: 'test', subject, operands: operandList(cursor, depth) };
}

/** Lists nest, as RFC 2723 section 4.1 puts a defined list inside another. */
function operandList(cursor: Cursor, depth: number): WrittenOperand[] {
  if (!cursor.accept('(')) return [{ value: cursor.literal('a value'), ...parseMask(cursor) }];
  checkNesting(cursor, depth);
  const operands = separated(cursor, ',', () => operandList(cursor, depth + 1)).flat();
  cursor.expect(')', 'put commas between the values, and ")" after the last');
  return operands;
}

export function parseMask(cursor: Cursor): WrittenMask {
  if (cursor.accept('/')) return { width: cursor.word('a width', 'write a number of bits, such as /24') };
  return cursor.accept('&') ? { mask: cursor.literal('a mask') } : {};
}
