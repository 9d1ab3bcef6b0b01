// A running meter's export: it ends records as they time out, and hands them to an exporter.
import { Sweep } from '../flows/sweep';
import type { Meter } from '../meter';
import { LiveClock } from '../records/clocks';
import { completer } from '../records/complete';
import { Recorder } from '../records/recorder';
import type { ExportSetup } from '../records/setup';
import { Exporter } from './exporter';
import { openOutlet, type Outlet } from './outlet';

/** That of the first `--rules`. A packet counts in each rule set, so a second one would double the totals. */
const EXPORTED_RULE_SET = 2;

/** Ending a record costs far more than looking at one. */
const MOST_PER_TURN = 2048;
/** A record waits no longer than this, in hundredths of a second, for others to fill its message. */
const FILLING = 25;

export class Export {
  private readonly recorder: Recorder;
  private readonly exporter: Exporter;
  private readonly sweep: Sweep;
  private rates: string;
  private lastFlush = 0;

  constructor(
    private readonly meter: Meter,
    setup: ExportSetup,
    private readonly outlet: Outlet,
    private readonly clock = new LiveClock(() => performance.now(), Date.now),
  ) {
    const { flows, interfaces } = meter;
    this.exporter = new Exporter(setup, outlet, () => ({
      interfaces: interfaces.map(({ number }) => ({ number, rate: meter.control.state.sampleRates.get(number)! })),
      lostPackets: interfaces.reduce((sum, { lost }) => sum + lost, 0),
    }));
    const complete = completer(flows, setup.routes, setup.anonymise);
    this.recorder = new Recorder(EXPORTED_RULE_SET, setup, clock, (ended) => this.exporter.take(complete(ended)));
    this.sweep = new Sweep(flows, MOST_PER_TURN);
    this.rates = this.ratesNow();
    flows.observers.push(this.recorder);
    meter.beforeTurn = () => this.beginTurn();
    this.beginTurn();
    this.exporter.announce(clock.now);
  }

  /**
   * Call it a few times a second.
   * @returns Whether it wants another turn at once.
   */
  turn(): boolean {
    const now = this.meter.uptime();
    this.beginTurn();
    const isBehind = !this.outlet.isBusy && this.sweep.turn(now, (flow) => this.recorder.expire(flow));
    this.exporter.announce(this.clock.now);
    if (now - this.lastFlush >= FILLING) {
      this.exporter.flush();
      this.lastFlush = now;
    }
    return isBehind;
  }

  /** Sends every record that is still open. */
  async close(): Promise<void> {
    this.clock.read();
    for (let flow = 1; flow < this.meter.flows.end; flow++) {
      this.recorder.removing(flow);
      if (this.outlet.isBusy) await this.outlet.drained();
    }
    await this.exporter.close();
  }

  private ratesNow(): string {
    return this.meter.control.state.sampleRates.values().join();
  }

  /** A collector scales a record by the rate that it last heard, so no record may span a change of rate. */
  private beginTurn(): void {
    this.clock.read();
    const rates = this.ratesNow();
    if (rates === this.rates) return;
    this.rates = rates;
    for (let flow = 1; flow < this.meter.flows.end; flow++) this.recorder.removing(flow);
    this.exporter.flush();
    this.exporter.announce(this.clock.now);
  }
}

export async function startExport(meter: Meter, setup: ExportSetup, warn: (message: string) => void): Promise<Export> {
  return new Export(meter, setup, await openOutlet({ ...setup, appends: true, warn }));
}
