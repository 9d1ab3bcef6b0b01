// Random SRL programs, their text, and a direct reading of RFC 2723 that runs them. It shares nothing with the compiler.
import fc from 'fast-check';

/** Each attribute's octets, and the few values that programs and packets draw on, so that tests often hold. */
const ATTRIBUTES = {
  SourcePeerAddress: { octets: 4, values: [0x0a000001, 0x0a010001, 0x0a010102, 0x0b000002] },
  DestPeerAddress: { octets: 4, values: [0x0a000001, 0x0a010001, 0x0a010102, 0x0b000002] },
  SourceTransAddress: { octets: 2, values: [53, 80, 0x0450] },
  DestTransAddress: { octets: 2, values: [53, 80, 0x0450] },
  SourceTransType: { octets: 1, values: [6, 17] },
  DestTransType: { octets: 1, values: [6, 17] },
  FlowKind: { octets: 1, values: [0, 1, 3] },
  SourceClass: { octets: 1, values: [0, 1, 3] },
  MatchingStoD: { octets: 1, values: [0, 1] },
};
const VARIABLES = ['FlowKind', 'SourceClass'];
const PARAMETERS = { host: 'SourcePeerAddress', tag: 'FlowKind' };
const MASKS = {
  4: [0xffffffff, 0xffffff00, 0xffff0000, 0xff000000, 0x00ff00ff, 0],
  2: [0xffff, 0xffff, 0xfc00, 0x00ff],
  1: [0xff, 0xff, 0xff, 0xff, 0xff, 1],
};

const and = (a, b) => (a & b) >>> 0;
const describe = (name) => ATTRIBUTES[PARAMETERS[name] ?? name];

function operand(name) {
  const { octets, values } = describe(name);
  return fc
    .tuple(fc.constantFrom(...values), fc.constantFrom(...MASKS[octets]), fc.boolean())
    .map(([value, mask, isShort]) => ({ value: and(value, mask), mask, octets, isShort }));
}

function expression(names, depth) {
  const test = fc
    .constantFrom(...names)
    .chain((name) =>
      fc.record({ test: fc.constant(name), operands: fc.array(operand(name), { minLength: 1, maxLength: 4 }) }),
    );
  if (depth === 0) return test;
  const parts = fc.array(expression(names, depth - 1), { minLength: 2, maxLength: 3 });
  return fc.oneof(test, fc.record({ and: parts }), fc.record({ or: parts }));
}

/** `where` says what may stand here: names, labels to exit, subroutines to call, and whether RETURN may. */
function statement(where, depth) {
  const { names, labels, callable, inSubroutine } = where;
  const savable = fc.constantFrom(...names.filter((name) => name !== 'MatchingStoD'));
  const variable = fc.constantFrom(...names.filter((name) => VARIABLES.includes(PARAMETERS[name] ?? name)));
  const address = fc.constantFrom(...names.filter((name) => describe(name).octets === 4));
  const simple = fc.oneof(
    {
      weight: 5,
      arbitrary: savable.chain((name) =>
        fc.record({ save: fc.constant(name), operand: operand(name), literal: fc.boolean() }),
      ),
    },
    { weight: 3, arbitrary: fc.record({ store: variable, value: fc.constantFrom(0, 1, 3) }) },
    {
      weight: 2,
      arbitrary: fc.record({ end: fc.constantFrom('count', 'count', 'count', 'nomatch', 'nomatch', 'ignore') }),
    },
    { weight: 1, arbitrary: fc.constant({ block: [] }) },
    ...(labels.length > 0 ? [{ weight: 2, arbitrary: fc.record({ exit: fc.constantFrom(...labels) }) }] : []),
    ...(inSubroutine ? [{ weight: 3, arbitrary: fc.record({ return: fc.nat(3) }) }] : []),
  );
  if (depth === 0) return simple;
  const inner = statement(where, depth - 1);
  const body = fc.array(statement({ ...where, labels: [...labels, depth] }, depth - 1), { maxLength: 3 });
  const ifStatement = fc.record({ if: expression(names, 2), saves: fc.boolean(), then: inner, else: fc.option(inner) });
  const call = () =>
    fc.record({
      call: fc.constantFrom(...callable),
      host: address,
      tag: variable,
      one: fc.option(inner),
      twoOrThree: fc.option(inner),
    });
  return fc.oneof(
    simple,
    ifStatement,
    ifStatement,
    fc.record({ block: body, label: fc.constant(depth) }),
    ...(callable.length > 0 ? [call()] : []),
  );
}

function body(callable, inSubroutine) {
  const names = [...Object.keys(ATTRIBUTES), ...(inSubroutine ? ['host', 'host', 'host', 'tag'] : [])];
  return fc.array(statement({ names, labels: [], callable, inSubroutine }, inSubroutine ? 2 : 3), {
    minLength: 1,
    maxLength: 4,
  });
}

export const programs = fc.record({
  main: fc
    .tuple(body(['outer', 'inner'], false), fc.nat(4))
    .map(([start, last]) => (last ? [...start, { end: 'count' }] : start)),
  outer: body(['inner'], true),
  inner: body([], true),
});

const carried = (name) => fc.constantFrom(...ATTRIBUTES[name].values);
export const packets = fc.record({
  source: carried('SourcePeerAddress'),
  dest: carried('DestPeerAddress'),
  sourcePort: carried('SourceTransAddress'),
  destPort: carried('DestTransAddress'),
  protocol: carried('SourceTransType'),
});

export const dotted = (number, octets = 4) =>
  Array.from({ length: octets }, (_, index) => (number >>> (8 * (octets - 1 - index))) & 255).join('.');

function maskText({ mask, octets, isShort }) {
  const bits = mask.toString(2).padStart(8 * octets, '0');
  if (!isShort || bits.includes('01')) return ` & ${dotted(mask, octets)}`;
  return bits.includes('0') ? `/${bits.indexOf('0')}` : '';
}

const operandText = (each) =>
  `${each.isShort && each.octets < 4 ? each.value : dotted(each.value, each.octets)}${maskText(each)}`;

function expressionText(e) {
  if (e.test) return `${e.test} == (${e.operands.map(operandText).join(', ')})`;
  // An AND inside an OR is left to the precedence.
  return e.and ? e.and.map((part) => `(${expressionText(part)})`).join(' && ') : e.or.map(expressionText).join(' || ');
}

export function textOf(program) {
  let labelCount = 0;
  function text(s, labels) {
    if (s.end) return `${s.end};`;
    if (s.save) return `save ${s.save}${s.literal ? ` = ${operandText(s.operand)}` : maskText(s.operand)};`;
    if (s.store) return `store ${s.store} := ${s.value};`;
    if (s.exit) return `exit ${labels[s.exit]};`;
    if ('return' in s) return `return ${s.return || ''};`;
    if (s.block && !s.label) return ';';
    if (s.block) {
      const label = `label${++labelCount}`;
      return `${label}: {\n${s.block.map((each) => text(each, { ...labels, [s.label]: label })).join('\n')}\n}`;
    }
    if (s.call) {
      const returns = [s.twoOrThree && `3: 2: ${text(s.twoOrThree, labels)}`, s.one && `1: ${text(s.one, labels)}`];
      return `call ${s.call}(${s.host}, ${s.tag}) ${returns.filter(Boolean).join(' ')} endcall;`;
    }
    const action = s.then.if && s.else ? `{ ${text(s.then, labels)} }` : text(s.then, labels);
    const saving = action === ';' ? 'save;' : `save, ${action}`;
    return `if ${expressionText(s.if)}\n${s.saves ? saving : action}${s.else ? `\nelse ${text(s.else, labels)}` : ''}`;
  }
  const all = (statements) => statements.map((each) => text(each, {})).join('\n');
  const subroutine = (name) => `subroutine ${name}(address host, variable tag)\n${all(program[name])}\nendsub;`;
  return [subroutine('inner'), all(program.main), subroutine('outer')].join('\n');
}

function attempt(program, packet, inWireOrder) {
  const ends = inWireOrder ? ['Source', 'Dest'] : ['Dest', 'Source'];
  const values = {
    [`${ends[0]}PeerAddress`]: packet.source,
    [`${ends[1]}PeerAddress`]: packet.dest,
    [`${ends[0]}TransAddress`]: packet.sourcePort,
    [`${ends[1]}TransAddress`]: packet.destPort,
    SourceTransType: packet.protocol,
    DestTransType: packet.protocol,
    FlowKind: 0,
    SourceClass: 0,
    MatchingStoD: inWireOrder ? 1 : 0,
  };
  const key = {};

  function save(name, value, mask) {
    if (VARIABLES.includes(name)) values[name] = value;
    // Only an address's mask is part of a flow's identity.
    const entry = describe(name).octets === 1 ? { value } : { value, mask };
    if (name.endsWith('TransType')) key.SourceTransType = key.DestTransType = entry;
    else if (name !== 'MatchingStoD') key[name] = entry;
  }

  /** What matched, or undefined if the expression is false. */
  function matches(e, args) {
    if (e.or) return e.or.map((part) => matches(part, args)).find(Boolean);
    if (e.and) {
      const parts = e.and.map((part) => matches(part, args));
      return parts.every(Boolean) ? parts.flat() : undefined;
    }
    const name = args[e.test] ?? e.test;
    const found = e.operands.find(({ value, mask }) => and(values[name], mask) === value);
    return found && [{ name, ...found }];
  }

  /** Gives the statement that broke the sequence, if one did. */
  function runAll(statements, args) {
    for (const each of statements) {
      const jump = run(each, args);
      if (jump) return jump;
    }
    return undefined;
  }

  function run(s, args) {
    const named = (name) => args[name] ?? name;
    if (!s) return undefined;
    if (s.store) return save(named(s.store), s.value, 0xff);
    if (s.save) {
      const { value, mask } = s.operand;
      return save(named(s.save), s.literal ? value : and(values[named(s.save)], mask), mask);
    }
    if (s.if) {
      const matched = matches(s.if, args);
      if (matched && s.saves) for (const { name, value, mask } of matched) save(name, value, mask);
      return run(matched ? s.then : s.else, args);
    }
    if (s.block) {
      const jump = runAll(s.block, args);
      return jump?.exit === s.label ? undefined : jump;
    }
    if (s.call) {
      const jump = runAll(program[s.call], { host: named(s.host), tag: named(s.tag) });
      return jump?.end ? jump : run([undefined, s.one, s.twoOrThree, s.twoOrThree][jump?.return ?? 0], args);
    }
    return s;
  }

  return { end: runAll(program.main, {})?.end ?? 'nomatch', key };
}

/** The flow key and the counters that a packet goes to, or undefined if it is not counted. */
export function readDirectly(program, packet) {
  const first = attempt(program, packet, true);
  const { end, key } = first.end === 'nomatch' ? attempt(program, packet, false) : first;
  const significant = Object.entries(key).filter(([, { value, mask }]) => value || mask);
  return end === 'count' ? { key: Object.fromEntries(significant), forward: first.end === 'count' } : undefined;
}
