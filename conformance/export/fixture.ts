// What a case on an exporter is given to work with, and how such a case is defined.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Packet } from '../../traffic-gen/packet';
import { type Case, type CaseDefinition, defineCase } from '../case';
import { CannotTell, Mismatch, Skip } from '../outcomes';
import type { ExporterProfile } from '../probe/profile';
import type { Barrier } from './barrier';
import type { FlowRecord, Message } from './collector/message';
import { type Columns, compare, FIVE_TUPLE, recordsOf } from './flows';
import type { ExporterTarget, RunningExporter } from './target';

export interface Expectation extends Partial<Columns> {
  /** The failure's sentence, where the case can name the likely cause. */
  readonly otherwise?: string;
}

export class ExportFixture {
  /** The case's packets so far, without markers and filler. */
  readonly sent: Packet[] = [];
  readonly notes: string[] = [];
  readonly warnings: string[] = [];
  private readonly hosts = new Set<string | undefined>();

  constructor(
    readonly target: ExporterTarget,
    readonly profile: ExporterProfile,
    private readonly exporter: RunningExporter,
    private readonly barrier: Barrier,
    private readonly signal: AbortSignal,
  ) {}

  /** All that the exporter has sent during the case. */
  get messages(): readonly Message[] {
    return this.exporter.collector.messages;
  }

  /** The same, after the latest earlier ones that had templates. */
  get messagesWithTemplates(): readonly Message[] {
    return [...this.exporter.collector.earlierTemplates, ...this.messages];
  }

  /** Data sets that came before their template, since the exporter started. */
  get earlySets(): number {
    return this.exporter.collector.earlySets;
  }

  /** Those on the case's hosts that count a packet. An exporter in service has others too. */
  get records(): FlowRecord[] {
    return this.messages
      .flatMap(({ flows }) => flows)
      .filter(({ source, dest, packets }) => packets !== 0 && (this.hosts.has(source) || this.hosts.has(dest)));
  }

  /** Sends packets, and does not wait for the exporter. */
  async send(packets: readonly Packet[]): Promise<void> {
    this.sent.push(...packets);
    for (const { source, dest } of recordsOf(packets)) this.hosts.add(source).add(dest);
    await this.exporter.send(packets);
  }

  /** Pushes what was sent through the exporter's capture buffer. */
  nudge(): Promise<void> {
    return this.barrier.fill();
  }

  /** Returns once the exporter has reported all that was sent: without `flush`, through its own time-outs. */
  async collect(how: { flush?: boolean } = {}): Promise<FlowRecord[]> {
    await this.barrier.drain(this.signal, how);
    if (this.exporter.collector.overflowed) throw new CannotTell('the exporter sends more than the kit can keep');
    return this.records;
  }

  /** The records so far must add up to just these packets. Unless told, it compares the packets of five-tuples. */
  expect(packets: readonly Packet[], { keys = FIVE_TUPLE, counts = ['packets'], otherwise }: Expectation = {}): void {
    const difference = compare(this.records, recordsOf(packets), { keys, counts });
    if (!difference) return;
    // Only IPFIX defines which headers its octets include.
    const isOpen = counts.includes('octets') && this.profile.protocol !== 'ipfix';
    if (isOpen && !compare(this.records, recordsOf(packets), { keys, counts: ['packets'] })) {
      return void this.warnings.push([otherwise ?? difference.message, ...difference.details].join('\n'));
    }
    throw new Mismatch(otherwise ?? difference.message, difference.details);
  }

  /** The whole of most cases: send, collect, expect. */
  async check(packets: readonly Packet[], expectation?: Expectation): Promise<void> {
    await this.send(packets);
    await this.collect();
    this.expect(packets, expectation);
  }

  pause(ms: number): Promise<void> {
    return sleep(ms, undefined, { signal: this.signal });
  }
}

export interface ExportCase extends Case {
  onExporter(fixture: ExportFixture): Promise<void>;
}

interface Definition extends Pick<CaseDefinition, 'id' | 'title' | 'level' | 'requirements' | 'needs'> {
  readonly run: (fixture: ExportFixture) => Promise<void>;
}

export function defineExportCase({ run, ...heading }: Definition): ExportCase {
  const notExporting = () => Promise.reject(new Skip('the target does not report by NetFlow or IPFIX'));
  return { ...defineCase({ ...heading, scope: 'agent', run: notExporting }), onExporter: run };
}

export const isExportCase = (testCase: Case): testCase is ExportCase => 'onExporter' in testCase;
