// Freedoms in a meter's tables, and in its agent.
import {
  agent,
  columnCodec,
  control,
  eachView,
  flowTable,
  flowValue,
  meterInterface,
  onWrite,
  packageView,
  readers,
  state,
  tasks,
  udp,
} from '../files';
import { inFile } from '../patch';
import { right } from './freedom';

const ROWS = [
  'rule-sets',
  'tasks',
  'readers',
  'managers',
  'snmp',
  'random/table-operations',
  'objects/flowR*',
  'objects/flowManager*',
];
const READING = [
  'time-filter',
  'packages',
  'columns',
  'objects/flowData*/syntax',
  'objects/flowColumn*',
  'objects/flowPackage*',
];

const without = (pattern: RegExp) => eachView(`views.filter(({ object }) => !${String(pattern)}.test(object.name))`);

export const traditional = right('traditional-time-filter', {
  freedom: 'A walk takes every time mark in turn',
  options: { timeFilter: 'traditional' },
  touches: [...READING, 'managers', 'snmp'],
  shows: { profile: ({ timeFilter }) => timeFilter === 'traditional' },
});

export const randomIndexes = right('random-indexes', {
  freedom: 'A new flow gets any free index',
  touches: [...READING, 'managers', 'recovery'],
  patches: [
    flowTable.wrap(
      'FlowTable.create',
      `(key, hash, now) => {
      if (this.size === this.maxFlows) return NO_FLOW;
      while (this.end <= this.maxFlows) this.grow();
      do this.lowestFree = 1 + Math.floor(Math.random() * this.maxFlows);
      while (this.ruleSetAt(this.lowestFree));
      return original(key, hash, now);
    }`,
    ),
  ],
});

export const mandatoryOnly = right('mandatory-only', {
  freedom: 'None of the optional or deprecated objects, but flowDataStatus',
  patches: [without(/^flowColumn|Scale$|SubscriberID$|SessionID$|RulesReady$|CounterWrap$|SetSerialNo$/)],
  touches: [...READING, ...ROWS],
  shows: { profile: ({ features }) => !features.includes('columnActivity') && !features.includes('rulesReady') },
});

export const noFlowStatus = right('no-flow-status', {
  freedom: 'No flowDataStatus',
  patches: [without(/^flowDataStatus$/)],
  touches: READING,
  shows: { cases: { 'objects/flowDataStatus/syntax': 'is missing' } },
});

const IS_UNSAVED = `((name, valueOf) => {
  const told = valueOf(name.replace(/Address$/, 'Mask'));
  return !/PDUs|Octets|Time|Scale|Status|Index|ruleSet/.test(name) && (typeof told === 'number' ? told === 0 : !told.some(Boolean));
})`;

export const absentInstances = right('absent-instances', {
  freedom: 'An attribute that no rule saved has no instance',
  touches: [...READING, 'attributes', 'matching'],
  patches: [
    inFile('meter/agent/views/flows.ts').wrap(
      'flowViews',
      `(flows) => original(flows).map((view) => {
      const name = flowAttributeNames.find((one) => flowColumns[one] === view.object);
      const isAbsent = (index) => name && ${IS_UNSAVED}(name, flows.attributesOf(index[2], index[1]));
      return {
        ...view,
        get: (index, scope) => (view.get(index, scope) === undefined || isAbsent(index) ? undefined : view.get(index, scope)),
        next(index, scope) {
          let found = view.next(index, scope);
          while (found && isAbsent(found.index)) found = view.next(found.index, scope);
          return found;
        },
      };
    })`,
    ),
  ],
  shows: { profile: ({ features }) => !features.includes('subscribers') },
});

export const emptyStrings = right('empty-strings', {
  freedom: 'An address that no rule saved is an empty string',
  patches: [flowValue(`typeof value === 'object' && ${IS_UNSAVED}(name, valueOf) ? new Uint8Array(0) : value`)],
  touches: [...READING, 'attributes', 'matching'],
});

export const oneTask = right('one-task', {
  freedom: 'There is room for one task',
  patches: [
    onWrite(`if (creates && !before && table.kind === 'tasks' && rows.size > 0) write.refuse('resourceUnavailable');`),
  ],
  shows: { profile: ({ tasks }) => tasks === 1 },
});

export const smallTable = right('small-table', {
  freedom: 'The flow table holds 500 flows',
  options: { maxFlows: 500 },
  shows: { profile: ({ maxFlows }) => maxFlows === 500 },
});

export const tinyTable = right('tiny-table', {
  freedom: 'The flow table holds 100 flows, too few for some cases',
  options: { maxFlows: 100 },
  shows: { profile: ({ maxFlows }) => maxFlows === 100 },
});

export const shortMessages = right('short-messages', {
  freedom: 'No message of over 484 octets is sent or read',
  options: { maxMessage: 484 },
  patches: [agent.wrap('Agent.receive', '(datagram) => (datagram.length > 484 ? undefined : original(datagram))')],
});

export const lossy = right('lossy-network', {
  freedom: 'Of the datagrams each way, 5% are lost or doubled',
  patches: [
    udp.wrap(
      'serve',
      `(socket, ...rest) => {
      const copies = (chance = Math.random()) => (chance < 0.025 ? [] : chance < 0.05 ? [1, 2] : [1]);
      const [emit, send] = [socket.emit.bind(socket), socket.send.bind(socket)];
      socket.emit = (event, ...all) => (event === 'message' ? copies() : [1]).forEach(() => emit(event, ...all));
      socket.send = (...all) => copies().forEach(() => send(...all));
      original(socket, ...rest);
    }`,
    ),
  ],
});

export const noVersion1 = right('no-snmpv1', {
  freedom: 'No SNMPv1',
  patches: [agent.remove('version === Version.V1 ||')],
  touches: ['snmp', 'packages'],
  shows: { profile: ({ features }) => !features.includes('snmpv1') },
});

export const otherStart = right('other-start', {
  freedom: 'Rule set 1 runs as task 2, and the settings start otherwise than their DEFVALs',
  patches: [
    inFile('meter/control/preset.ts').replace('state.tasks.set(number,', 'state.tasks.set(number + 1,'),
    state.wrap(
      'emptyState',
      '() => ({ ...original(), settings: { ...original().settings, floodMark: 99, inactivityTimeout: 300 } })',
    ),
  ],
  touches: [...ROWS, 'flood', 'recovery/default-time-out'],
  shows: { cases: { 'flood/default-mark': 'is wrong' } },
});

export const waitOnly = right('wait-only', {
  freedom: 'Rows are made only with createAndWait, need every column, and never leave service',
  patches: [
    onWrite(
      `if (status === RowStatus.createAndGo || status === RowStatus.notInService) write.refuse('wrongValue', table.status);`,
    ),
    readers.replace(
      '({ ruleSet }) => ruleSet !== undefined',
      '({ ruleSet, owner, hasTimeout }) => ruleSet !== undefined && owner.length > 0 && hasTimeout',
    ),
    readers.after(
      'ruleSet: ruleSet ?? row.ruleSet,',
      'hasTimeout: row.hasTimeout || write.value(mib.flowReaderTimeout) !== undefined,',
    ),
    tasks.replace('isReady: () => true', 'isReady: ({ owner }) => owner.length > 0'),
  ],
  touches: ROWS,
  shows: { cases: { 'tasks/create-and-go': 'makes no task' } },
});

export const goOnly = right('go-only', {
  freedom: 'Tasks and readers are made only with createAndGo',
  patches: [
    onWrite(
      `if (status === RowStatus.createAndWait && table.kind !== 'ruleSets') write.refuse('wrongValue', table.status);`,
    ),
  ],
  touches: [...ROWS, 'standby'],
  shows: { cases: { 'tasks/create-and-wait': 'no createAndWait' } },
});

export const loosePointers = right('loose-pointers', {
  freedom: 'A task may name a rule set that cannot run, and then runs nothing; a reader may not',
  patches: [
    tasks.remove('&& draft.ruleSets.get(ruleSet)?.active'),
    control.wrap(
      'Control.runningRuleSets',
      '() => original().filter((ruleSet) => this.state.ruleSets.get(ruleSet)?.active)',
    ),
    readers.wrap(
      'assign',
      `(row, write, change) => {
      const ruleSet = write.value(mib.flowReaderRuleSet);
      if (ruleSet !== undefined && !change.draft.ruleSets.get(ruleSet)) write.refuse('inconsistentValue', mib.flowReaderRuleSet);
      return original(row, write, change);
    }`,
    ),
  ],
  touches: ROWS,
  shows: { cases: { 'tasks/missing-rule-set': 'runs nothing', 'readers/before-the-rule-set': 'inconsistentValue' } },
});

export const ownUptime = right('own-uptime', {
  freedom: "The meter's Uptime is not sysUpTime",
  patches: [
    inFile('meter/agent/views/system.ts').replace('mib.sysUpTime, uptime', 'mib.sysUpTime, () => uptime() + 8640000'),
  ],
  touches: ['readers', 'time-filter', 'counts/*time*', 'recovery', '*/time-stamp-*', 'managers'],
  shows: { profile: ({ uptime }) => uptime === 'own' },
});

export const walkEntersPackages = right('walk-enters-packages', {
  freedom: 'A walk from above enters the package table',
  patches: [packageView.after('next(index, scope) {', 'if (index.length === 0) index = [1, 1];')],
  touches: [...READING, 'snmp'],
  shows: { cases: { 'packages/walk-from-above': 'enters' } },
});

export const shortPieces = right('short-pieces', {
  freedom: 'A piece of column activity data has at most 20 pairs and ends with row 0, and small numbers take 2 octets',
  patches: [
    columnCodec.wrap(
      'encodeColumnPiece',
      `(attribute, column) => {
      let left = 20;
      return original(attribute, { next: () => (left-- > 0 ? column.next() : { done: true }) });
    }`,
    ),
    columnCodec.wrap('columnWidth', '(attribute) => (original(attribute) === 1 ? 2 : original(attribute))'),
  ],
  touches: ['columns', 'objects/flowColumn*'],
  shows: { cases: { 'columns/row-0-between-pieces': 'every piece' } },
});

export const coinSampling = right('coin-sampling', {
  freedom: 'Each packet is sampled by itself, with a chance of one in N',
  patches: [
    meterInterface.wrap('MeterInterface.samples', '() => (this.rate > 1 ? Math.random() * this.rate < 1 : original())'),
  ],
  touches: ['sampling'],
});
