// The Exporting Process (RFC 7011): flow records, and what a collector needs to read them and to judge them.
import { fields } from '../records/fields';
import type { FlowRecord } from '../records/record';
import type { ExportSetup } from '../records/setup';
import { MessageWriter } from './messages';
import type { Outlet } from './outlet';
import { flowForm, type Form, pathForm, type SampledInterface, samplingForm, statisticsForm } from './templates';

/** What is so of the metering now. */
export interface Metering {
  readonly interfaces: readonly SampledInterface[];
  readonly lostPackets: number;
}

const LEAST_MS_BETWEEN_STATISTICS = 1000;

export class Exporter {
  flowRecords = 0;
  private messages = 0;
  private octets = 0;
  private readonly writer: MessageWriter;
  /** IPv4's and IPv6's, one-way and then two-way. */
  private readonly flowForms: Form<FlowRecord>[];
  private readonly samplingForm: Form<SampledInterface>;
  private readonly endsWithPaths: readonly ('source' | 'dest')[];
  /** Since the templates were last sent. */
  private readonly pathsSent = new Set<number>();
  private told = { templates: -Infinity, statistics: -Infinity, losses: 0, rates: '' };

  constructor(
    private readonly setup: ExportSetup,
    private readonly outlet: Outlet,
    private readonly metering: () => Metering,
  ) {
    this.writer = new MessageWriter(setup.observationDomain, (message) => {
      this.messages++;
      this.octets += message.octets.length;
      this.flowRecords += message.flowRecords;
      outlet.send(message);
    });
    this.flowForms = (setup.oneWay ? [false] : [false, true]).flatMap((isTwoWay) =>
      [false, true].map((isIpv6) => flowForm(setup.fields, isIpv6, isTwoWay)),
    );
    this.samplingForm = samplingForm(setup.sampling);
    this.endsWithPaths = setup.fields.flatMap((name) => (name.endsWith('Path') ? fields[name].end! : []));
  }

  take(record: FlowRecord): void {
    for (const end of this.endsWithPaths) {
      const { pathId } = record[end];
      if (pathId !== 0 && !this.pathsSent.has(pathId)) this.write(pathForm, record[end]);
      this.pathsSent.add(pathId);
    }
    this.write(this.flowForms[Number(record.isIpv6) + (record.reverse ? 2 : 0)], record);
  }

  /**
   * Says whatever is due. Call it before the first record, and then often.
   * @param now In milliseconds, on a steady clock.
   */
  announce(now: number): void {
    const { told } = this;
    const { interfaces, lostPackets } = this.metering();
    const refreshes = now - told.templates >= 1000 * this.setup.templateRefresh;
    if (refreshes) {
      this.sendTemplates();
      told.templates = now;
    }
    const rates = interfaces.map(({ rate }) => rate).join();
    if (refreshes || rates !== told.rates) for (const each of interfaces) this.write(this.samplingForm, each);
    told.rates = rates;
    const losses = lostPackets + this.outlet.unsentRecords;
    if (refreshes || (losses !== told.losses && now - told.statistics >= LEAST_MS_BETWEEN_STATISTICS)) {
      this.sendStatistics();
      Object.assign(told, { losses, statistics: now });
    }
  }

  flush(): void {
    this.writer.flush();
  }

  /** The totals come last, so that a collector can tell whether it missed the end. */
  close(): Promise<void> {
    this.sendStatistics();
    return this.outlet.close();
  }

  private write<Subject>(form: Form<Subject>, subject: Subject): void {
    this.writer.record(form, form.valuesOf(subject));
  }

  private sendTemplates(): void {
    const options = [statisticsForm, this.samplingForm, ...(this.endsWithPaths.length > 0 ? [pathForm] : [])];
    for (const template of [...this.flowForms, ...options]) this.writer.template(template);
    this.pathsSent.clear();
  }

  /** They are of all messages before their own. */
  private sendStatistics(): void {
    this.flush();
    const { messages, octets, flowRecords } = this;
    const [{ lostPackets }, { unsentRecords }] = [this.metering(), this.outlet];
    const domain = this.setup.observationDomain;
    this.write(statisticsForm, { domain, messages, octets, flowRecords, lostPackets, unsentRecords });
    this.flush();
  }
}
