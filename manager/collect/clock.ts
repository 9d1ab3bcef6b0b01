// A meter's two clocks. sysUpTime is cheap to read, and so raises the alarm; Uptime, the clock of its flows, decides.
// They differ in a subagent, which can restart without its master agent, or outlive it (RFC 2720 section 3.2).
import type { LastDataSet } from '../flow-data/write-tail';
import { type Passage, passage, type Sample } from './uptime';

/** A data set's time of day is taken once its uptime has arrived, which retransmission may have delayed. */
const LONGEST_DELAY_MS = 10_000;

export class MeterClock {
  private sysUpTime?: Sample;
  private uptime?: Sample;

  /** Only the time of day reaches back to an earlier run. Within a run it is never used, so it may step. */
  constructor(earlier?: LastDataSet) {
    if (!earlier) return;
    const latest = performance.now() - (Date.now() - earlier.time.getTime());
    this.uptime = { ticks: earlier.to, earliest: latest - LONGEST_DELAY_MS, latest };
  }

  agentRanOn(sysUpTime: Sample): boolean {
    return this.sysUpTime !== undefined && passage(this.sysUpTime, sysUpTime) === 'steady';
  }

  takeSysUpTime(sysUpTime: Sample): void {
    this.sysUpTime = sysUpTime;
  }

  takeUptime(uptime: Sample, survived: boolean): Passage {
    const before = this.uptime;
    this.uptime = uptime;
    return before ? passage(before, uptime, survived) : 'steady';
  }
}
