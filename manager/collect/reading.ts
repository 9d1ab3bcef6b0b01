// Reading a rule set's flows into lines: through packages, or from the flow table of a meter that has none.
import type { FlowAttributeName } from '../../mib/enumerations';
import { attributeSyntax, type Flow } from '../../mib/flow';
import { distributionOf, isDistribution } from '../flow-data/distributions';
import { type FlowQuery, readFlowTable, visitPackages } from '../flows';
import type { SnmpClient } from '../snmp/client';
import { isRefusal, ProtocolError } from '../snmp/errors';
import type { Journal } from './journal';

/** Short enough that the pieces of a text die young, which spares the garbage collector. */
const CHUNK_CHARACTERS = 16 * 1024;

type LineOf = (flow: Flow) => string;

/** Flows as the octets of their lines, which take a fraction of the memory that they would as objects. */
export class FlowLines {
  count = 0;
  private readonly full: Uint8Array[] = [];
  private text = '';

  constructor(private readonly lineOf: LineOf) {}

  get chunks(): Uint8Array[] {
    return [...this.full, Buffer.from(this.text)];
  }

  add(flow: Flow): void {
    this.count++;
    this.text += `${this.lineOf(flow)}\n`;
    if (this.text.length < CHUNK_CHARACTERS) return;
    this.full.push(Buffer.from(this.text));
    this.text = '';
  }
}

/** What to ask for, so as to write these attributes. A peer address is written according to its type. */
export function attributesToRead(written: readonly FlowAttributeName[]): FlowAttributeName[] {
  const needsType = written.some((name) => attributeSyntax(name).convention === 'PeerAddress');
  const names = new Set<FlowAttributeName>(needsType ? [...written, 'sourcePeerType'] : written);
  return [...names].filter((name) => name !== 'ruleSet');
}

export class FlowSource {
  /** Unknown until the meter has had a flow to show. */
  private hasPackages?: boolean;
  /** The distributions that the user has been told are left out. */
  private readonly unreadable = new Set<FlowAttributeName>();

  constructor(
    private readonly client: SnmpClient,
    private readonly journal: Journal,
  ) {}

  forget(): void {
    this.hasPackages = undefined;
  }

  async read(query: FlowQuery, lineOf: LineOf): Promise<FlowLines> {
    if (this.hasPackages === false) return this.fromTable(query, lineOf);
    const packaged = await this.fromPackages(query, lineOf);
    if (packaged && this.hasPackages) return packaged;
    // A meter without packages answers just as one without flows does. And the first flow may come at any moment.
    const tabled = await this.fromTable(query, lineOf);
    if (packaged && tabled.count === 0) return tabled;
    const again = packaged && (await this.fromPackages(query, lineOf));
    if (again && this.hasPackages) return again;
    this.hasPackages = false;
    this.journal.log('the meter gives no usable packages, so its flow table is read, which is slower');
    return tabled;
  }

  private async fromPackages(query: FlowQuery, lineOf: LineOf): Promise<FlowLines | undefined> {
    const lines = new FlowLines(lineOf);
    const distributions = query.attributes.filter(isDistribution);
    try {
      await visitPackages(this.client, query, (flow) => {
        flow.ruleSet = query.ruleSet;
        for (const name of distributions) this.checkDistribution(name, flow[name] as Uint8Array | undefined);
        lines.add(flow);
      });
    } catch (error) {
      if (!(error instanceof ProtocolError) && !isRefusal(error)) throw error;
      this.journal.log(error.message);
      return undefined;
    }
    if (lines.count > 0) this.hasPackages = true;
    return lines;
  }

  private checkDistribution(name: FlowAttributeName, octets: Uint8Array | undefined): void {
    if (this.unreadable.has(name) || octets?.length === 0 || distributionOf(octets)) return;
    this.unreadable.add(name);
    const cause = octets
      ? 'the meter encodes it in a way of its own'
      : "it is too big for the meter's messages: give it fewer buckets";
    this.journal.log(`${name} is left out, as ${cause}`);
  }

  private async fromTable(query: FlowQuery, lineOf: LineOf): Promise<FlowLines> {
    const flows = await readFlowTable(this.client, query);
    const counters = query.attributes.filter((name) => attributeSyntax(name).type === 'Counter64');
    // Zeros in their place would pass for a collection, and let the meter recover the true counts.
    if (flows.length > 0 && counters.length > 0 && !flows.some((flow) => counters.some((name) => name in flow))) {
      const packaged = await this.fromPackages(query, lineOf);
      if (packaged?.count) return packaged;
      throw new ProtocolError(
        "the meter gives neither packages nor the flow table's counters, which SNMPv1 cannot carry",
      );
    }
    const lines = new FlowLines(lineOf);
    for (const flow of flows) lines.add({ ...flow, ruleSet: query.ruleSet });
    return lines;
  }
}
