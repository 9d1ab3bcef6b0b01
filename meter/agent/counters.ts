/** The snmp group of RFC 3418. */
export class AgentCounters {
  inPkts = 0;
  inBadVersions = 0;
  inBadCommunityNames = 0;
  inBadCommunityUses = 0;
  inASNParseErrs = 0;
  silentDrops = 0;
  /** snmpEnableAuthenTraps */
  authenTraps = false;

  constructor(private readonly notifyOfFailure: () => void) {}

  authenticationFailed(): void {
    if (this.authenTraps) this.notifyOfFailure();
  }
}
