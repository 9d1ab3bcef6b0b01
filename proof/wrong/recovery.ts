// Keeping flows and recovering them.
import { control, flowTable, meter, readers, records, recovery, state } from '../files';
import { inFile } from '../patch';
import { fault } from './fault';

/** The time from which each rule set's flows are kept: an expression in `idle` and the active readers `all` and `own`. */
const keepsFrom = (expression: string) =>
  control.wrap(
    'Control.keepFrom',
    `(now) => {
      const idle = now - this.state.settings.inactivityTimeout * 100;
      const all = this.state.readers.values().filter(({ active }) => active);
      const times = (some, name = 'previousTime') => some.map((reader) => reader[name]);
      return original(now).map((right, ruleSet) => {
        const own = all.filter((reader) => reader.ruleSet === ruleSet);
        return ${expression};
      });
    }`,
  );

export const recoveryFaults = [
  fault(
    'recovery/at-last-time',
    "Frees what is older than a reader's LastTime, in place of its PreviousTime",
    'waits-for-collection-to-end waits-for-late-reader',
    keepsFrom(`Math.min(idle, ...times(own, 'lastTime'))`),
  ),
  fault(
    'recovery/fastest-reader',
    'Heeds only the reader that collected last',
    'waits-for-slowest-reader',
    keepsFrom('own.length > 0 ? Math.min(idle, Math.max(...times(own))) : idle'),
  ),
  fault(
    'recovery/readers-of-any-rule-set',
    'Waits for the readers of other rule sets too',
    'other-rule-sets-reader-holds-nothing',
    keepsFrom('Math.min(idle, ...times(all))'),
  ),
  fault(
    'recovery/one-collection-time',
    'Keeps one collection time for the whole meter',
    'other-rule-sets-collection-frees-nothing',
    keepsFrom('all.length > 0 ? Math.min(idle, Math.max(...times(all))) : idle'),
  ),
  fault(
    'recovery/no-readers-heeded',
    'Frees every idle flow, collected or not',
    'waits-for-reader new-packet-needs-new-collection',
    keepsFrom('idle'),
  ),
  fault(
    'recovery/collected-is-enough',
    'Frees a collected flow that is not idle',
    'collected-is-not-idle',
    keepsFrom('own.length > 0 ? Math.min(...times(own)) : idle'),
  ),
  fault(
    'recovery/time-out-in-ticks',
    'Takes the inactivity time-out for centiseconds',
    'collected-is-not-idle not-before-idle',
    keepsFrom('Math.min(now - this.state.settings.inactivityTimeout, ...times(own))'),
  ),
  fault(
    'recovery/needs-a-reader',
    'Frees nothing in a rule set that has no reader',
    'without-readers',
    keepsFrom('own.length > 0 ? right : 0'),
  ),
  fault(
    'recovery/idle-before-collection',
    'Frees only flows that were already idle when they were collected',
    'collected-before-idle',
    keepsFrom('Math.min(now, ...times(own)) - (now - idle)'),
  ),
  fault(
    'recovery/stopped-is-freed',
    'Frees the idle flows of a stopped rule set without waiting for its readers',
    'stopped-rule-set-waits-too',
    keepsFrom('this.runningRuleSets().includes(ruleSet) ? right : idle'),
  ),
  fault(
    'recovery/stopped-is-not-swept',
    'Sweeps only the rule sets that are running',
    'stopped-rule-set',
    keepsFrom('this.runningRuleSets().includes(ruleSet) ? right : 0'),
  ),
  fault('recovery/never', 'Never starts its sweep', 'after-collection', recovery.wrap('Recovery.turn', '() => false')),
  fault(
    'recovery/by-first-time',
    'Measures idleness from FirstTime',
    'packet-ends-idleness',
    recovery.replace('records.lastActiveTime(flow)', 'records.firstTime(flow)'),
  ),
  fault(
    'recovery/destroyed-reader-lingers',
    'Still waits for a reader that was destroyed',
    'destroyed-reader-holds-nothing',
    control.append('const known = new Map();'),
    keepsFrom(
      '(own.length > 0 && known.set(ruleSet, Math.min(...times(own))), Math.min(idle, known.get(ruleSet) ?? idle))',
    ),
  ),
  fault(
    'recovery/stale-counters',
    "Leaves a recovered record's counters for the next flow",
    'reused-record-is-clean returning-flow-starts-afresh',
    records.remove('hot[Hot.Words * flow + Hot.Counters + counter] = 0'),
  ),
  fault(
    'recovery/active-flows-never-fall',
    'Does not lower ActiveFlows when it frees a record',
    'frees-the-record rule-sets/destroy-frees-records',
    flowTable.remove('this.size--;'),
  ),
  fault(
    'recovery/flow-records-never-fall',
    "Does not lower a rule set's FlowRecords when it frees a record",
    'spares-the-rest',
    flowTable.wrap('FlowTable.remove', '(flow) => (this.partition(this.ruleSetAt(flow)).flows++, original(flow))'),
  ),
  fault(
    'recovery/idle-flow-restarts',
    'Starts the counters again when a packet comes for an idle flow',
    'packet-for-idle-flow',
    flowTable.wrap(
      'FlowTable.count',
      `(ruleSet, flow, direction, octets, now) => {
      const { records, scratch } = this;
      if (now - records.lastActiveTime(flow) > 100) records.readKey(flow, scratch), records.create(flow, scratch, now);
      original(ruleSet, flow, direction, octets, now);
    }`,
    ),
  ),
  fault(
    'recovery/one-flow-too-many',
    'Holds one flow more than MaxFlows',
    'table-never-overflows',
    inFile('meter/agent/views/settings.ts').replace('flows.maxFlows', 'flows.maxFlows - 1'),
  ),

  fault(
    'readers/written-time-is-kept',
    'Stores the value that is written to LastTime',
    'last-time-becomes-uptime',
    readers.replace('beginCollection(reader, now)', 'beginCollection(reader, write.value(mib.flowReaderLastTime))'),
  ),
  fault(
    'readers/previous-is-new-time',
    'Copies LastTime to PreviousTime after it has set it',
    'previous-time-follows',
    state.replace('previousTime: reader.lastTime', 'previousTime: now'),
  ),
  fault(
    'readers/any-write-collects',
    "Takes any Set in a reader's row for a collection",
    'only-a-write-is-a-collection',
    readers.replace('write.value(mib.flowReaderLastTime) === undefined', '!before.readers.get(write.index[0])?.active'),
  ),
  fault(
    'readers/collects-while-checking',
    'Begins the collection while it checks the Set, and does not take that back',
    'refused-write-is-no-collection',
    readers.wrap(
      'assign',
      `(row, write, change) => {
      const reader = original(row, write, change);
      if (write.value(mib.flowReaderLastTime) !== undefined) change.before.readers.set(write.index[0], reader);
      return reader;
    }`,
    ),
  ),
  fault(
    'readers/times-by-owner',
    'Moves the times in all the rows of one owner',
    'one-row-for-each-rule-set',
    readers.wrap(
      'assign',
      `(row, write, change) => {
      const { draft, now } = change;
      if (write.value(mib.flowReaderLastTime) !== undefined) {
        for (const [number, other] of draft.readers.entries()) draft.readers.set(number, beginCollection(other, now));
      }
      return original(row, write, change);
    }`,
    ),
  ),
  fault(
    'readers/active-row-changes',
    "Lets an active reader's rule set be changed",
    'active-row-is-fixed',
    readers.after('whileActive: [', 'mib.flowReaderRuleSet,'),
  ),
  fault(
    'readers/time-out-in-ticks',
    'Reports the time-out in centiseconds',
    'row-reads-back',
    readers.replace('(row) => row.timeout', '(row) => 100 * row.timeout'),
  ),
  fault(
    'readers/collection-renews-nothing',
    "Runs a reader's time-out from its activation, whatever it collects",
    'collection-renews-the-time-out',
    state.remove(', lastSeen: now'),
  ),
  fault(
    'readers/never-time-out',
    'Never deletes a reader',
    'times-out',
    control.wrap('Control.expireRows', '() => {}'),
  ),
  fault(
    'readers/uptime-in-milliseconds',
    'Keeps its Uptime in milliseconds',
    'uptime-counts-centiseconds',
    inFile('meter/start.ts').wrap('startUptime', '() => { const uptime = original(); return () => 10 * uptime(); }'),
  ),
  fault(
    'readers/collection-clears-counters',
    'Clears the counters when a reader collects',
    'counts/roll-on-after-reading managers/reading-clears-nothing readers-at-different-intervals',
    meter.wrap(
      'Meter.adopt',
      `(draft) => {
      const { flows } = this;
      for (const [number, { ruleSet, lastTime }] of draft.readers.entries()) {
        if (lastTime === (this.control.state.readers.get(number)?.lastTime ?? 0)) continue;
        for (let flow = 0; (flow = flows.next(ruleSet, 0, flow)); ) {
          flows.records.readKey(flow, flows.scratch);
          flows.records.create(flow, flows.scratch, flows.records.firstTime(flow));
        }
      }
      original(draft);
    }`,
    ),
  ),
];
