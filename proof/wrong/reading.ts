// The three ways to read flows: the time filter, packages and column activity.
import { columnCodec, columnView, flowTable, flowValue, packageCodec, packageView, timeFilter } from '../files';
import { fault } from './fault';

/** Which flows a time mark shows: an expression in `mark` and a flow's `first` and `last` times. Mark 0 shows all. */
const shows = (expression: string) => [
  timeFilter.wrap(
    'FilteredFlows.shows',
    `(flow, mark, scope) => {
    const { records } = this.meter.flows;
    const [first, last] = [records.firstTime(flow), records.lastActiveTime(flow)];
    return original(flow, 0, scope) && (mark === 0 || (${expression}));
  }`,
  ),
  timeFilter.wrap(
    'FilteredFlows.nextIn',
    `(ruleSet, mark, flow, scope) => {
    do flow = original(ruleSet, 0, flow, scope);
    while (flow !== NO_FLOW && !this.shows(flow, mark, scope));
    return flow;
  }`,
  ),
];

const timeFilterFaults = [
  fault(
    'time-filter/greater-than',
    'Has > for >= in its time filter',
    'get-includes-last-active-time walk-draws-the-same-line packages/get-at-last-active-time walk-since-a-time columns/includes-last-active-time',
    ...shows('last > mark'),
  ),
  fault(
    'time-filter/index-a-tick-behind',
    'Has > for >= in the index by which a walk passes over idle flows',
    'walk-finds-the-newest-flow',
    flowTable.replace('quietFrom[flow >> BLOCK_BITS] = now + 1', 'quietFrom[flow >> BLOCK_BITS] = now'),
  ),
  fault(
    'time-filter/walk-spoils-the-index',
    'Takes a block of flows for idle when a walk that resumed within it finds no more',
    'second-walk-finds-the-same',
    flowTable.replace('after < start', 'after <= start'),
  ),
  fault(
    'time-filter/needs-a-rule-set',
    'Finds flows only where GetNext names their rule set',
    'walk-from-a-bare-column',
    timeFilter.replace('ruleSet > from ?', 'false ?'),
  ),
  fault(
    'time-filter/filters-nothing',
    'Pays no heed to the time mark',
    'later-mark-hides-older-flows get-excludes-one-tick-later every-column-is-filtered get-next-resumes-anywhere long-walk columns/only-active-flows',
    ...shows('true'),
  ),
  fault('time-filter/by-first-time', 'Filters by FirstTime', 'packet-brings-flow-forward', ...shows('first >= mark')),
  fault(
    'time-filter/only-within-lifetime',
    'Shows a flow only for marks within its lifetime',
    'marks-before-creation',
    ...shows('first <= mark && mark <= last'),
  ),
  fault(
    'time-filter/signed-marks',
    'Compares time marks as signed numbers',
    'future-marks-are-empty',
    ...shows('last >= (mark | 0)'),
  ),
  fault(
    'time-filter/counts-since-the-mark',
    'Under a time mark, leaves out the packets from before it',
    'no-history',
    flowValue(`name === 'toPDUs' && mark > valueOf('firstTime') ? value - 1n : value`),
  ),
  fault(
    'time-filter/walk-skips-a-flow',
    'Steps twice from the flow that it gave',
    'mark-0-shows-all packages/whole-collection managers/read-while-flows-arrive',
    timeFilter.wrap(
      'FilteredFlows.nextIn',
      `(ruleSet, mark, after, scope) => {
      const next = original(ruleSet, mark, after, scope);
      return after && next ? original(ruleSet, mark, next, scope) : next;
    }`,
    ),
  ),
  fault(
    'time-filter/missing-mark-is-1',
    'Starts a walk from a partial index at time mark 1',
    'partial-index-starts-at-mark-0',
    timeFilter.replace('mark = 0,', 'mark = 1,'),
  ),
  fault(
    'time-filter/next-mark-keeps-index',
    'Goes on to the next time mark without going back to its first flow',
    'after-the-last-flow',
    timeFilter.wrap(
      'FilteredFlows.next',
      `(index, scope) => {
      const [[ruleSet, mark, after], right] = [index, original(index, scope)];
      return right?.[0] !== ruleSet && after && this.shows(after, mark + 1, scope) ? [ruleSet, mark + 1, after] : right;
    }`,
    ),
  ),
  fault(
    'time-filter/get-ignores-the-rule-set',
    'Finds a flow under any rule set',
    'rule-set-in-the-index packages/only-of-the-rule-set',
    timeFilter.remove('&& this.meter.flows.ruleSetAt(flow) === ruleSet'),
  ),
  fault(
    'managers/one-cursor',
    'Keeps one cursor for all walks, and goes on from it',
    'walks-in-turn',
    timeFilter.wrap(
      'FilteredFlows.next',
      `([ruleSet, mark, after], scope) => {
      const right = original([ruleSet, mark, after && this.last?.[0] === ruleSet && this.last[1] !== mark ? Math.max(after, this.last[2]) : after], scope);
      return (this.last = right);
    }`,
    ),
  ),
];

/** What a package holds: an expression in the `selector`. */
const packs = (expression: string) =>
  packageCodec.wrap('encodePackage', `(writer, selector, valueOf) => original(writer, ${expression}, valueOf)`);

/** A package's value: an expression in `name` and the right `value`. */
const packsValue = (expression: string) =>
  packageCodec.wrap(
    'encodePackage',
    `(writer, selector, valueOf) => original(writer, selector, (name) => ((value) => ${expression})(valueOf(name)))`,
  );

const packageFaults = [
  fault(
    'packages/selector-is-a-set',
    'Keeps the selector as a set of bits',
    'follows-the-selector repeats-in-the-selector longer-than-127-octets',
    packs('allAttributeNames.filter((name) => selector.includes(name))'),
  ),
  fault(
    'packages/all-numbers-are-integers',
    'Tags every number in a package as an INTEGER',
    'example-of-the-mib times-are-time-ticks',
    packageCodec.replace('TypeTag[attributeSyntax(name).type]', `attributeSyntax(name).type === 'OctetString' ? 4 : 2`),
  ),
  fault(
    'packages/strings-are-trimmed',
    'Cuts trailing zeros in a package, as in a column',
    'addresses-are-strings',
    packsValue(`typeof value === 'object' ? value.subarray(0, value.findLastIndex(Boolean) + 1) : value`),
  ),
  fault(
    'packages/kind-for-class',
    'Has classes and kinds the wrong way round in a package',
    'computed-attributes agrees-with-the-flow-table',
    packs(`selector.map((name) => name.replace(/Class|Kind/, (word) => (word === 'Kind' ? 'Class' : 'Kind')))`),
  ),
  fault(
    'packages/index-from-0',
    "Gives a flow's place in its array for its index",
    'index-attributes',
    packsValue(`name === 'flowIndex' ? value - 1 : value`),
  ),
  fault(
    'packages/selector-unchecked',
    'Passes over what is no attribute in a selector',
    'unknown-attribute-in-selector empty-selector',
    packageCodec.wrap(
      'parseSelector',
      '(index) => index.slice(1, 1 + index[0]).map((number) => nameByNumber[number] ?? "flowIndex")',
    ),
  ),
  fault(
    'packages/index-may-run-on',
    'Overlooks what follows the flow in an index',
    'selector-length-counts',
    packageView.replace('flows.find(parts.rest, scope)', 'flows.find(parts.rest.slice(0, 3), scope)'),
  ),
  fault(
    'packages/next-has-last-active-time',
    "Puts the flow's own time into the name of the next package",
    'get-next-keeps-the-index',
    packageView.replace(
      '.concat(address)',
      `.concat(address.with(1, address[1] && flows.attributesOf(address[2], 0)('lastActiveTime')))`,
    ),
  ),
];

/** A pair's octets: an expression in the `right` ones, its `value` and its `width`. */
const pairIs = (expression: string) =>
  columnCodec.wrap(
    'encodePair',
    `(pair, width) => { const [right, { value }] = [original(pair, width), pair]; return ${expression}; }`,
  );

const columnFaults = [
  fault(
    'columns/numbers-little-endian',
    "Leaves numbers in the host's byte order",
    'counter-takes-four-octets time-takes-four-octets',
    pairIs('width ? [...right.slice(0, 2), ...right.slice(2).reverse()] : right'),
  ),
  fault(
    'columns/attributes-from-0',
    'Lists the attribute after the one that is asked for',
    'attribute-selects-the-column unknown-attribute',
    columnView.replace('flowAttributeNames[attribute - 1]', 'flowAttributeNames[attribute]'),
  ),
  fault(
    'columns/long-index-accepted',
    'Pays no heed to what follows the index of a Get',
    'index-too-long',
    columnView.replace('index.length === 3', 'index.length >= 3'),
  ),
  fault(
    'columns/no-get-next',
    'Answers a Get in the column activity table, and passes over it on a GetNext',
    'includes-last-active-time',
    columnView.replace('after.length >= 2 && nameOf(after[0])', 'false'),
  ),
  fault(
    'columns/length-counts-itself',
    "Counts a string's length octet in its length",
    'string-has-a-length-octet',
    pairIs('width ? right : [...right.with(2, right[2] + 1), 0]'),
  ),
  fault(
    'columns/zeros-are-kept',
    "Keeps a string's trailing zeros",
    'string-loses-trailing-zeros string-of-zeros-is-empty',
    pairIs('width ? right : [...right.slice(0, 2), value.length, ...value]'),
  ),
  fault(
    'columns/no-row-0',
    'Does not end a column with row 0',
    'ends-with-row-0',
    columnCodec.replace('if (step.done) octets', 'if (false) octets'),
  ),
  fault(
    'columns/running-rule-sets-only',
    'Lists only the flows of running rule sets',
    'spans-rule-sets',
    columnView.replace('yield {', 'if (control.runningRuleSets().includes(flows.meter.flows.ruleSetAt(flow))) yield {'),
  ),
  fault(
    'columns/pair-lost-between-pieces',
    'Loses the pair that did not fit a piece',
    'long-column-of-numbers long-column-of-strings',
    columnView.replace('successor(after, scope)', 'successor(after[2] ? after.with(2, after[2] + 1) : after, scope)'),
  ),
  fault(
    'columns/index-is-the-time',
    'Serves the time in the index column',
    'index-columns',
    columnView.replace('([, , flow]) => flow', '([, mark]) => mark'),
  ),
];

export const readingFaults = [...timeFilterFaults, ...packageFaults, ...columnFaults];
