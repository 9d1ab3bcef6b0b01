// The meter's files that variants change, and the places where many of them do.
import { inFile } from './patch';

export const link = inFile('meter/decode/link.ts');
export const ethernet = inFile('meter/decode/ethernet.ts');
export const ipv4 = inFile('meter/decode/ipv4.ts');
export const ipv6 = inFile('meter/decode/ipv6.ts');
export const transport = inFile('meter/decode/transport.ts');

export const places = inFile('meter/match/attributes.ts');
export const engine = inFile('meter/match/engine.ts');
export const matcher = inFile('meter/match/matcher.ts');
export const operand = inFile('meter/match/operand.ts');
export const patternQueue = inFile('meter/match/pattern-queue.ts');
export const program = inFile('meter/match/program.ts');
export const testGroup = inFile('meter/match/test-group.ts');
export const processor = inFile('meter/packet-processor.ts');

export const flowTable = inFile('meter/flows/flow-table.ts');
export const keyHash = inFile('meter/flows/key-hash.ts');
export const records = inFile('meter/flows/records.ts');
export const recovery = inFile('meter/flows/recovery.ts');

export const meter = inFile('meter/meter.ts');
export const control = inFile('meter/control/control.ts');
export const meterInterface = inFile('meter/control/interface.ts');
export const state = inFile('meter/control/state.ts');

export const agent = inFile('meter/agent/agent.ts');
export const community = inFile('meter/agent/community.ts');
export const pdu = inFile('meter/agent/pdu.ts');
export const responder = inFile('meter/agent/responder.ts');
export const retrieve = inFile('meter/agent/retrieve.ts');
export const rowStatus = inFile('meter/agent/row-status.ts');
export const set = inFile('meter/agent/set.ts');
export const udp = inFile('meter/agent/udp.ts');
export const view = inFile('meter/agent/view.ts');

export const columnView = inFile('meter/agent/views/column-activity.ts');
export const interfaces = inFile('meter/agent/views/interfaces.ts');
export const packageView = inFile('meter/agent/views/packages.ts');
export const readers = inFile('meter/agent/views/readers.ts');
export const ruleSets = inFile('meter/agent/views/rule-sets.ts');
export const rules = inFile('meter/agent/views/rules.ts');
export const settings = inFile('meter/agent/views/settings.ts');
export const tasks = inFile('meter/agent/views/tasks.ts');
export const timeFilter = inFile('meter/agent/views/time-filter.ts');

// Only the meter's process gets these changed: the kit keeps its own copy.
export const berReader = inFile('mib/ber-reader.ts');
export const berWriter = inFile('mib/ber-writer.ts');
export const columnCodec = inFile('mib/column-activity.ts');
export const packageCodec = inFile('mib/data-package.ts');

/** Runs once a frame is decoded. The code has `packet`, its `values`, and `End`, `Value` and `TypeShift` to find them. */
export const afterDecoding = (code: string) =>
  link.wrap(
    'decodeFrame',
    `(packet, linkType, view, at, end) => {
      const { End, Value, TypeShift } = require('./packet');
      const { values } = packet;
      original(packet, linkType, view, at, end);
      ${code}
    }`,
  );

/** Sends every frame through the layers' own decoders, where a variant has changed one. */
export const noFastPath = inFile('meter/decode/plain-frame.ts').wrap('decodePlainFrame', '() => false');

/** What the engine runs in place of each rule: an expression in `rule`, its place `i` from 0, and all the `rules`. */
export const eachRule = (expression: string) =>
  program.wrap('compile', `(rules, ...rest) => original(rules.map((rule, i) => (${expression})), ...rest)`);

/** Makes the matcher forget, so that a change to the engine that keeps state sees every packet. */
export const everyPacketToEngine = matcher.wrap(
  'Matcher.match',
  '(...all) => (this.roots.fill(undefined), original(...all))',
);

/** Has every packet look its flow up, so that no short cut covers a change to the look-up. */
export const noGuesses = flowTable.wrap('FlowTable.guess', '(hashes, flows) => flows.fill(0)');

/** What a reader gets for an attribute: an expression in `name`, `value`, `flow`, `mark` and `valueOf(name)`. */
export const flowValue = (expression: string) =>
  timeFilter.wrap(
    'FilteredFlows.attributesOf',
    `(flow, mark) => {
      const valueOf = original(flow, mark);
      return (name) => { const value = valueOf(name); return ${expression}; };
    }`,
  );

/** What the agent serves in place of its views: an expression in `views`. */
export const eachView = (expression: string) =>
  inFile('meter/agent/objects.ts').before('this.views = views.toSorted(', `views = ${expression};`);

/** Runs before a row is written. It has `before`, `status`, `rows`, `number`, and `asIf(status)` to go on with. */
export const onWrite = (code: string) =>
  rowStatus.wrap(
    'stageRow',
    `(table, write, change) => {
    const [number] = write.index;
    const rows = table.rows(change.draft);
    const before = rows.get(number);
    const status = write.value(table.status);
    const creates = status === RowStatus.createAndGo || status === RowStatus.createAndWait;
    const asIf = (other) => (write.add(table.status, other, 1), original(table, write, change));
    ${code}
    original(table, write, change);
  }`,
  );

/** Runs on each frame before it is matched. It may change `octets`, or `return`; `u8(n)` reads the frame. */
export const onFrame = (code: string) => [
  processor.wrap(
    'PacketProcessor.process',
    '(point, batch, ...rest) => ((this.batch = batch), original(point, batch, ...rest))',
  ),
  processor.wrap(
    'PacketProcessor.offer',
    `(matcher, frame, octets, ...rest) => {
    const { batch, packet } = this;
    const u8 = (at) => batch.view.getUint8(batch.start[frame] + at);
    const u16 = (at) => 256 * u8(at) + u8(at + 1);
    ${code}
    original(matcher, frame, octets, ...rest);
  }`,
  ),
];
