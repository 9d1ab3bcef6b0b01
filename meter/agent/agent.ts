// The SNMP agent without its socket: a datagram in, and perhaps one out.
import { BerReader, MalformedError } from '../../mib/ber-reader';
import type { Meter } from '../meter';
import { type Community, CommunityModel } from './community';
import { AgentCounters } from './counters';
import { Objects } from './objects';
import { Version } from './pdu';
import { Responder } from './responder';
import type { SnmpEngine } from './usm/engine';
import { UserModel } from './usm/model';
import { alertViews } from './views/alerts';
import { columnActivityViews } from './views/column-activity';
import { engineViews } from './views/engine';
import { flowViews } from './views/flows';
import { interfaceViews } from './views/interfaces';
import { packageView } from './views/packages';
import { readerViews } from './views/readers';
import { ruleSetViews } from './views/rule-sets';
import { ruleViews } from './views/rules';
import { settingViews } from './views/settings';
import { type SystemSetup, systemViews } from './views/system';
import { taskViews } from './views/tasks';
import { FilteredFlows, type TimeFilterStyle } from './views/time-filter';
import { traceViews } from './views/traces';

/** What UDP carries over IPv4. */
export const LARGEST_MESSAGE = 65507;

export interface AgentSetup extends SystemSetup {
  /** Without any, SNMPv1 and v2c are off. */
  readonly communities: readonly Community[];
  /** Without it, SNMPv3 is off. */
  readonly engine?: SnmpEngine;
  readonly onAuthenticationFailure: () => void;
  readonly timeFilter: TimeFilterStyle;
  /** The longest message that it sends. */
  readonly maxMessage: number;
}

export class Agent {
  private readonly counters: AgentCounters;
  private readonly community?: CommunityModel;
  private readonly users?: UserModel;

  constructor(meter: Meter, setup: AgentSetup) {
    const { communities, engine, maxMessage } = setup;
    this.counters = new AgentCounters(setup.onAuthenticationFailure);
    const flows = new FilteredFlows(meter, setup.timeFilter);
    const objects = new Objects([
      ...systemViews(setup, this.counters),
      ...interfaceViews(meter),
      ...ruleSetViews(meter),
      ...readerViews(meter),
      ...taskViews(meter),
      ...settingViews(meter),
      ...flowViews(flows),
      ...columnActivityViews(meter, flows),
      packageView(flows),
      ...ruleViews(meter),
      ...traceViews(meter),
      ...alertViews(meter),
      ...(engine ? engineViews(engine, maxMessage) : []),
    ]);
    const responder = new Responder(objects, meter);
    if (communities.length > 0) this.community = new CommunityModel(communities, responder, this.counters, maxMessage);
    if (engine) this.users = new UserModel(engine, responder, this.counters, maxMessage);
  }

  /** The dispatcher (RFC 3412 section 4.2.1): the version picks the model that reads the rest. */
  receive(datagram: Uint8Array): Uint8Array | undefined {
    const { counters, community, users } = this;
    counters.inPkts++;
    try {
      const message = new BerReader(datagram).enter();
      const version: Version = message.integer();
      if (community && (version === Version.V1 || version === Version.V2c)) return community.receive(version, message);
      if (users && version === Version.V3) return users.receive(datagram, message);
      counters.inBadVersions++;
    } catch (error) {
      if (!(error instanceof MalformedError)) throw error;
      counters.inASNParseErrs++;
    }
    return undefined;
  }
}
