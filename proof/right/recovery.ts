// Freedoms in when a meter frees flows, and in what it does when it runs low.
import { control, flowTable, meter, noGuesses, readers, recovery } from '../files';
import { right } from './freedom';

const ROOM = ['recovery', 'standby', 'flood'];

/** Gives the flow table its `meter`, with the clock and the control state. */
const tableKnowsMeter = meter.wrap('Meter.tidy', '() => ((this.flows.meter = this), original())');

export const lazy = right('lazy-recovery', {
  freedom: 'Flows are recovered only when a new one finds the table full',
  patches: [
    noGuesses,
    tableKnowsMeter,
    recovery.wrap('Recovery.turn', '() => false'),
    flowTable.wrap(
      'FlowTable.create',
      `(key, hash, now) => {
      if (this.size === this.maxFlows && this.swept !== now) {
        const keepFrom = this.meter.control.keepFrom((this.swept = now));
        for (let flow = 1; flow < this.end; flow++) {
          if (this.ruleSetAt(flow) && this.records.lastActiveTime(flow) < keepFrom[this.ruleSetAt(flow)]) this.remove(flow);
        }
      }
      return original(key, hash, now);
    }`,
    ),
  ],
  touches: ROOM,
  shows: { cases: { 'recovery/frees-the-record': 'only when it needs room' } },
});

export const newRecords = right('new-records', {
  freedom: 'A packet for an idle flow starts a new record',
  patches: [
    noGuesses,
    tableKnowsMeter,
    flowTable.wrap(
      'FlowTable.find',
      `(key, hash, direction) => {
      const flow = original(key, hash, direction);
      const { control, uptime } = this.meter;
      if (!flow || uptime() - this.records.lastActiveTime(flow) <= 100 * control.state.settings.inactivityTimeout) return flow;
      this.index.remove(flow, hash);
      (this.retired ??= new Set()).add(flow);
      return NO_FLOW;
    }`,
    ),
    flowTable.wrap(
      'FlowTable.remove',
      `(flow) => {
      if (this.retired?.delete(flow)) this.records.readKey(flow, this.scratch), this.index.add(flow, this.hashOf(this.scratch));
      original(flow);
    }`,
    ),
  ],
  touches: [...ROOM, 'managers'],
  shows: { cases: { 'recovery/packet-for-idle-flow': 'new record' } },
});

export const patientWithReaders = right('patient-with-readers', {
  freedom: 'A reader holds flows back before it is active, and has no time-out until it has collected',
  patches: [
    control.replace('if (active && ruleSet', 'if (ruleSet'),
    readers.replace('row.lastSeen : now', 'row.lastSeen : Infinity'),
  ],
  touches: ['readers', 'recovery/*reader*'],
  shows: {
    cases: {
      'recovery/reader-that-is-not-active': 'holds flows back',
      'readers/times-out-without-collecting': 'still there',
    },
  },
});

export const marksEverySecond = right('marks-every-second', {
  freedom: 'The marks are checked once a second',
  patches: [
    control.wrap('Control.flowCreated', '() => {}'),
    control.wrap(
      'Control.expireRows',
      `(now) => {
      if (!(now < this.nextCheck)) (this.nextCheck = now + 95), this.passMarks();
      original(now);
    }`,
    ),
  ],
  touches: ROOM,
});

export const floodStopsAll = right('flood-stops-all', {
  freedom: 'In flood mode only rule set 1 runs',
  patches: [
    control.wrap('Control.runningRuleSets', '() => (this.state.settings.floodMode ? [DEFAULT_RULE_SET] : original())'),
  ],
  touches: ROOM,
  shows: { cases: { 'flood/action': 'flows stop' } },
});

export const purgesWhenFull = right('purges-when-full', {
  freedom: 'A full table gives up its oldest record, collected or not',
  patches: [
    noGuesses,
    flowTable.wrap(
      'FlowTable.create',
      `(key, hash, now) => {
      if (this.size === this.maxFlows) {
        let oldest = 1;
        for (let flow = 2; flow <= this.maxFlows; flow++) {
          if (this.records.firstTime(flow) < this.records.firstTime(oldest)) oldest = flow;
        }
        this.remove(oldest);
      }
      return original(key, hash, now);
    }`,
    ),
  ],
  touches: ROOM,
  shows: { cases: { 'recovery/no-room': 'dropped uncollected' } },
});
