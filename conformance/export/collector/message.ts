// What the collector makes of an exporter's datagrams, whichever protocol they are in.

export const protocolNames = { netflow5: 'NetFlow v5', netflow9: 'NetFlow v9', ipfix: 'IPFIX' } as const;
export type ExportProtocol = keyof typeof protocolNames;

/** One direction of a flow, for a stretch of its life. What the exporter left out is missing. */
export interface FlowRecord {
  readonly source?: string;
  readonly dest?: string;
  readonly protocol?: number;
  readonly sourcePort?: number;
  readonly destPort?: number;
  readonly packets?: number;
  readonly octets?: number;
  readonly tcpFlags?: number;
  /** Milliseconds since 1970. */
  readonly start?: number;
  readonly end?: number;
  /** The counts run from the flow's start, and not from its previous record. */
  readonly isTotal?: boolean;
  /** It is the reverse half of a two-way record (RFC 5103). */
  readonly isReverse?: boolean;
}

export interface Message {
  readonly datagram: Uint8Array;
  /** On the kit's clock, in milliseconds since 1970. */
  readonly arrived: number;
  /** It is missing if the datagram is in none of the protocols. */
  header?: Header;
  readonly flows: FlowRecord[];
  /** Flow and options records: what IPFIX's sequence number counts. */
  dataRecords: number;
  templateRecords: number;
  /** Data sets whose template had not come before them, and those whose template has still not come. */
  earlySets: number;
  unreadSets: number;
  /** How it breaks its protocol's format. */
  readonly faults: string[];
}

export interface Header {
  readonly protocol: ExportProtocol;
  /** The sender and the observation domain: the scope of templates and sequence numbers. */
  readonly stream: string;
  readonly sequence: number;
  /** Milliseconds since 1970. Only NetFlow v5 gives more than whole seconds. */
  readonly exportTime: number;
  /** NetFlow's: the exporter's uptime in milliseconds, and the number of records. */
  readonly uptime?: number;
  readonly count?: number;
}

/** The time at which a NetFlow exporter's uptime, which wraps, had this value. */
export function timeOfUptime(uptime: number, header: Header): number {
  return header.exportTime - ((header.uptime! - uptime) | 0);
}
